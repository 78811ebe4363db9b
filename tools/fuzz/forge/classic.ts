// Writes classic files field by field. Nothing is checked, so it also writes what no encoder would.

import { BitWriter, crc32 } from "../../../bitstream/mod.ts";
import {
  BPS_BITS,
  BRANCH,
  CONTROL_COUNT,
  CRC_BYTES,
  END,
  END_VAL,
  HAS_VALUES,
  HEADER_BYTES,
  SKIP,
  TAG_BITS,
} from "../../../core/classic/layout.ts";
import { CLASSIC_MAJOR, MAGIC } from "../../../core/signature.ts";
import { BOOL } from "../../../core/tags.ts";
import { varint } from "./bytes.ts";

/** A symbol by its meaning, the groups of a varint, or a child to put SKIP and its length before. */
export type Field = number | Uint8Array | Field[];

/** A tag, a payload that starts at any bit, and bytes that start at the next byte boundary. */
export type ValueDraft = [tag: number, payload?: Uint8Array, aligned?: Uint8Array];

export interface ClassicDraft {
  keys: number;
  trie: Field[];
  values?: ValueDraft[];
  /** The key bytes, in the order of their codes. This and the rest default as in the encoder. */
  alphabet?: number[];
  bps?: number;
  /** The codes of the six controls. */
  controls?: number[];
  minor?: number;
}

/** Where the header has its 32-bit fields. */
export const FIELD_AT = { keys: 8, trieStart: 12, trieEnd: 16, dataEnd: 24 } as const;

export function classicFile(draft: ClassicDraft): Uint8Array {
  const { keys, trie, values, minor = 0, controls = [0, 1, 2, 3, 4, 5] } = draft;
  const { alphabet = alphabetOf(trie), bps = leastBps(alphabet) } = draft;
  const codeOf = (meaning: number): number =>
    meaning >= END ? controls[meaning - END] : CONTROL_COUNT + alphabet.indexOf(meaning);
  const bitsOf = (fields: Field[]): number =>
    fields.reduce<number>((sum, field) => {
      if (!Array.isArray(field)) return sum + (typeof field === "number" ? bps : 8 * field.length);
      const bits = bitsOf(field);
      return sum + bps + 8 * varint(bits).length + bits;
    }, 0);

  const out = new BitWriter();
  const write = (field: Field): void => {
    if (Array.isArray(field)) [SKIP, varint(bitsOf(field)), ...field].forEach(write);
    else if (typeof field === "number") out.writeBits(codeOf(field), bps);
    else out.writeBytes(field);
  };
  out.writeBits(bps, BPS_BITS);
  out.writeUint8(CONTROL_COUNT + alphabet.length);
  for (const code of controls) out.writeBits(code, bps);
  for (const byte of alphabet) out.writeVarint(byte);
  const trieStart = out.bitLength;
  trie.forEach(write);
  const trieEnd = out.bitLength;
  for (const [tag, payload = [], aligned] of values ?? []) {
    out.writeBits(tag, TAG_BITS);
    for (const byte of payload) out.writeBits(tag === BOOL ? byte & 1 : byte, tag === BOOL ? 1 : 8);
    if (aligned) out.align();
    if (aligned) out.writeBytes(aligned);
  }

  const data = out.toBytes();
  const file = new Uint8Array(HEADER_BYTES + data.length + CRC_BYTES);
  file.set([...MAGIC, CLASSIC_MAJOR, minor, 0, values ? HAS_VALUES : 0]);
  file.set(data, HEADER_BYTES);
  return sealClassic(file, { keys, trieStart, trieEnd, dataEnd: out.bitLength });
}

/** Sets some fields of a file's header, and then its checksum. */
export function sealClassic(
  file: Uint8Array,
  fields: Partial<Record<keyof typeof FIELD_AT, number>> = {},
): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  for (const [name, value] of Object.entries(fields)) {
    view.setUint32(FIELD_AT[name as keyof typeof FIELD_AT], value);
  }
  view.setUint32(file.length - CRC_BYTES, crc32(file.subarray(0, -CRC_BYTES)));
  return file;
}

/** The trie of keys that are in order. */
export function trieOf(keys: Uint8Array[], hasValue: (index: number) => boolean): Field[] {
  const subtree = (from: number, to: number, depth: number): Field[] => {
    const fields: Field[] = [];
    const [first, last] = [keys[from], keys[to - 1]];
    while (depth < first.length && first[depth] === last[depth]) fields.push(first[depth++]);
    if (depth === first.length) {
      fields.push(...hasValue(from) ? [END_VAL, varint(from)] : [END]);
      if (++from === to) return fields;
    }
    const children: Field[][] = [];
    for (let end = from; from < to; from = end) {
      while (end < to && keys[end][depth] === keys[from][depth]) end++;
      children.push(subtree(from, end, depth));
    }
    return [
      ...fields,
      BRANCH,
      varint(children.length),
      ...children.slice(0, -1),
      ...children.pop()!,
    ];
  };
  return keys.length === 0 ? [] : subtree(0, keys.length, 0);
}

export function alphabetOf(trie: Field[]): number[] {
  const bytes = new Set<number>();
  const visit = (field: Field): void => {
    if (Array.isArray(field)) field.forEach(visit);
    else if (typeof field === "number" && field < END) bytes.add(field);
  };
  visit(trie);
  return [...bytes].sort((a, b) => a - b);
}

export function leastBps(alphabet: number[]): number {
  return Math.ceil(Math.log2(CONTROL_COUNT + alphabet.length));
}
