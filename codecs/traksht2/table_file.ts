// A table is read in place, since one of 1 GiB has some 50 million entries. An entry is a
// u16 length and the key, then a u8 length and the address.

import type { BitWriter } from "../../bitstream/bit_writer.ts";
import { fault, openFile, startFile } from "../container.ts";
import { isDigit, MAX_DIGIT, MIN_KEY, valueOf } from "./format.ts";

export const TABLE = "traksht2 table";
export const MAGICS = { table: "TRAKSHT2", key: "TRAKSIDX", address: "TRAKSREV" } as const;
export const COUNT_OFFSET = 20;
export const HEADER_BYTES = 28;
export const MAX_TABLE_BYTES = 2 ** 31;
/** The lengths of a key and of an address take this much of an entry. */
export const LENGTH_BYTES = 3;
const VERSION = 2;
const MIN_ADDRESS = 3;

export function startTable(magic: string, count: number, capacity?: number): BitWriter {
  const writer = startFile(magic, capacity);
  writer.writeUint32(VERSION);
  writer.writeBigUint64(BigInt(COUNT_OFFSET));
  writer.writeBigUint64(BigInt(count));
  return writer;
}

/** A table or either of its indexes, checked whole. An entry is known by the offset of its key. */
export class TableFile {
  readonly bytes: Uint8Array;
  readonly entries: Uint32Array;
  /** The length of the longest key. */
  readonly depth: number = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    const reader = openFile(TABLE, bytes, ...Object.values(MAGICS));
    if (bytes.length > MAX_TABLE_BYTES) fault(TABLE, "it is over 2 GiB", "LIMIT");
    const version = reader.readUint32();
    if (version !== VERSION) fault(TABLE, `version is ${version}, expected ${VERSION}`, "VERSION");
    const offset = Number(reader.readBigUint64());
    if (offset !== COUNT_OFFSET) {
      fault(TABLE, `its count is at ${offset}, expected ${COUNT_OFFSET}`);
    }
    const count = Number(reader.readBigUint64());
    if (count * (LENGTH_BYTES + MIN_KEY + MIN_ADDRESS) > reader.remaining / 8) {
      fault(TABLE, `it is too short for ${count} entries`, "TRUNCATED");
    }

    const skipDigits = (length: number): boolean => {
      const start = reader.position / 8;
      reader.skip(length * 8);
      for (let i = start; i < start + length; i++) if (!isDigit(bytes[i])) return false;
      return true;
    };
    this.entries = new Uint32Array(count);
    for (let i = 0; i < count; i++) {
      const keyLength = reader.readUint16();
      const entry = this.entries[i] = reader.position / 8;
      if (keyLength < MIN_KEY || keyLength > MAX_DIGIT || !skipDigits(keyLength)) {
        fault(TABLE, `the key of entry ${i + 1} is not ${MIN_KEY} to ${MAX_DIGIT} hex digits`);
      }
      const length = reader.readUint8();
      const address = this.start(entry, "address");
      if (
        length < MIN_ADDRESS || !skipDigits(length) || valueOf(bytes[address]) < MIN_KEY ||
        valueOf(bytes[address + 1]) !== length - 2
      ) fault(TABLE, `the address of entry ${i + 1} is malformed`);
      this.depth = Math.max(this.depth, keyLength);
    }
    if (reader.remaining > 0) fault(TABLE, `${reader.remaining / 8} bytes follow the last entry`);
  }

  start(entry: number, field: Field): number {
    return field === "key" ? entry : entry + this.bytes[entry - 2] + 1;
  }

  length(entry: number, field: Field): number {
    return this.bytes[field === "key" ? entry - 2 : entry + this.bytes[entry - 2]];
  }

  digits(entry: number, field: Field): Uint8Array {
    const start = this.start(entry, field);
    return this.bytes.subarray(start, start + this.length(entry, field));
  }

  /** Orders an entry's field against some digits, bytewise. */
  compare(entry: number, field: Field, digits: Uint8Array, at: number, length: number): number {
    const start = this.start(entry, field);
    const own = this.length(entry, field);
    for (let i = 0; i < own && i < length; i++) {
      if (this.bytes[start + i] !== digits[at + i]) return this.bytes[start + i] - digits[at + i];
    }
    return own - length;
  }
}

export type Field = "key" | "address";
