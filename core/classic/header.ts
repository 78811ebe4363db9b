// The header and alphabet of a classic file. Bit positions count from the end of the header.

import { crc32 } from "../../bitstream/crc32.ts";
import { viewOf } from "../bytes.ts";
import { checkChecksum, checkLength, malformed, truncated, unsupported } from "../faults.ts";
import { CLASSIC_MAJOR } from "../signature.ts";
import type { DictInfo, Section } from "../types.ts";
import { Bits } from "./bits.ts";
import {
  BPS_BITS,
  CONTROL_COUNT,
  CRC_BYTES,
  DATA_END_AT,
  END,
  HAS_VALUES,
  HEADER_BYTES,
  KEYS_AT,
  TRIE_END_AT,
  TRIE_START_AT,
  UNUSED,
} from "./layout.ts";

export interface Header {
  readonly info: DictInfo;
  /** The data, with the checksum after it. */
  readonly data: Uint8Array;
  /** Bits per symbol. */
  readonly bps: number;
  /** What each code means. */
  readonly meanings: Uint16Array;
  readonly trieStart: number;
  /** Also where the values start. */
  readonly trieEnd: number;
  readonly dataEnd: number;
}

/** Reads the header of a file that `detectFormat` calls classic. */
export function readHeader(bytes: Uint8Array, verify: boolean = false): Header {
  if (bytes.length < HEADER_BYTES) truncated(bytes.length, HEADER_BYTES + CRC_BYTES);
  const view = viewOf(bytes);
  const flags = view.getUint16(6);
  const [keys, trieStart, trieEnd, dataEnd] = [KEYS_AT, TRIE_START_AT, TRIE_END_AT, DATA_END_AT]
    .map((at) => view.getUint32(at));
  checkLength(bytes.length, HEADER_BYTES + Math.ceil(dataEnd / 8) + CRC_BYTES);
  const checksumAt = bytes.length - CRC_BYTES;
  const checksum = view.getUint32(checksumAt);
  if (verify) checkChecksum("its checksum", crc32(bytes.subarray(0, checksumAt)), checksum);
  if (flags & ~HAS_VALUES) unsupported(`it has unknown flags, ${flags}`);
  if (trieStart > trieEnd || trieEnd > dataEnd) {
    malformed(
      "header",
      TRIE_START_AT,
      `puts the trie from bit ${trieStart} to ${trieEnd} of ${dataEnd}`,
    );
  }

  const data = bytes.subarray(HEADER_BYTES);
  const { bps, meanings } = readAlphabet(new Bits("alphabet", data, 0, trieStart));
  if (keys * bps > trieEnd - trieStart || keys === 0 && trieEnd > trieStart) {
    malformed("header", KEYS_AT, `counts ${keys} keys in a trie of ${trieEnd - trieStart} bits`);
  }

  // A byte that two sections share is counted with the first.
  const ends = [0, trieStart, trieEnd, dataEnd].map((bit) => HEADER_BYTES + Math.ceil(bit / 8));
  const bounds = [0, ...ends, bytes.length];
  const sections = ["header", "alphabet", "trie", "values", "checksum"].map((name, i): Section => (
    { name, offset: bounds[i], bytes: bounds[i + 1] - bounds[i] }
  ));
  const info: DictInfo = {
    format: "classic",
    version: `${CLASSIC_MAJOR}.${bytes[5]}`,
    keys,
    bytes: bytes.length,
    hasValues: flags === HAS_VALUES,
    checksum,
    sections,
  };
  return { info, data, bps, meanings, trieStart, trieEnd, dataEnd };
}

function readAlphabet(bits: Bits): Pick<Header, "bps" | "meanings"> {
  const bps = bits.read(BPS_BITS);
  const count = bits.read(8);
  if (bps > 8 || count < CONTROL_COUNT || count > 2 ** bps) {
    bits.fault(`has ${count} symbols of ${bps} bits`);
  }
  const meanings = new Uint16Array(2 ** bps).fill(UNUSED);
  const seen = new Set<number>();
  for (let i = 0; i < count; i++) {
    const isControl = i < CONTROL_COUNT;
    const code = isControl ? bits.read(bps) : i;
    const meaning = isControl ? END + i : bits.varint();
    if (!isControl && meaning > 0xff) bits.fault(`has ${meaning} for a byte`);
    if (meanings[code] !== UNUSED || seen.has(meaning)) bits.fault("repeats a code or a byte");
    meanings[code] = meaning;
    seen.add(meaning);
  }
  return { bps, meanings };
}
