// How sorted entries are put aside. Each is a record of:
//
//   varint   how many leading bytes its key shares with the key before
//   varint   twice the number of its other bytes, plus 1 unless the value is null
//   bytes    those other bytes
//   then, unless the value is null: its tag, the length of its payload as a varint, the payload

import { ByteReader } from "../byte_reader.ts";
import { withRoom } from "../bytes.ts";
import { NULL } from "../tags.ts";
import type { ByteList } from "./lists.ts";

/** An entry, as a cursor has it until it moves. The tag and payload are as in `ValueList`. */
export interface Entry {
  readonly key: Uint8Array;
  readonly keyLength: number;
  /** Exactly how many leading bytes the key shares with the key before. */
  readonly shared: number;
  readonly tag: number;
  readonly payload: Uint8Array;
  readonly start: number;
  readonly end: number;
}

/** Adds a record whose key goes on, after `shared` bytes, with `key` from `from` up to `to`. */
export function writeRecord(
  out: ByteList,
  shared: number,
  key: Uint8Array,
  from: number,
  to: number,
  tag: number,
  payload: Uint8Array,
  start: number,
  end: number,
): void {
  const head = 2 * (to - from) + (tag === NULL ? 0 : 1);
  if ((shared | head) > 0x7f) {
    out.appendVarint(shared);
    out.appendVarint(head);
    out.append(key, from, to);
  } else {
    // The same, for the usual short key.
    const bytes = out.reserve(2 + to - from);
    let at = out.length;
    bytes[at++] = shared;
    bytes[at++] = head;
    for (let i = from; i < to; i++) bytes[at++] = key[i];
    out.length = at;
  }
  if (tag === NULL) return;
  out.push(tag);
  out.appendVarint(end - start);
  out.append(payload, start, end);
}

/** Goes through records, and says where their parts lie. */
export class RecordScanner extends ByteReader {
  shared: number = 0;
  keyLength: number = 0;
  /** Where the key's bytes after the shared ones lie. */
  suffixAt: number = 0;
  tag: number = NULL;
  start: number = 0;
  end: number = 0;

  /** The bytes that the payload lies in. */
  get payload(): Uint8Array {
    return this.bytes;
  }

  open(records: Uint8Array): this {
    this.bytes = records;
    this.at = 0;
    return this;
  }

  scan(): void {
    this.shared = this.varint();
    const head = this.varint();
    this.keyLength = this.shared + (head >> 1);
    this.suffixAt = this.at;
    this.at += head >> 1;
    this.tag = head & 1 ? this.bytes[this.at++] : NULL;
    const length = head & 1 ? this.varint() : 0;
    this.start = this.at;
    this.end = this.at += length;
  }
}

/** Goes through records, and keeps the whole key. It stays when the next records are opened. */
export class RecordReader extends RecordScanner implements Entry {
  key: Uint8Array = new Uint8Array(64);

  /** Reads a record, which may share more with the last key than it says. */
  read(): void {
    const lastLength = this.keyLength;
    this.scan();
    const { payload, keyLength } = this;
    if (keyLength > this.key.length) this.key = withRoom(this.key, keyLength);
    const key = this.key;
    const offset = this.suffixAt - this.shared;
    const most = Math.min(lastLength, keyLength);
    let depth = this.shared;
    while (depth < most && key[depth] === payload[offset + depth]) depth++;
    this.shared = depth;
    for (; depth < keyLength; depth++) key[depth] = payload[offset + depth];
  }
}
