import { startFile, utf8 } from "../container.ts";
import { checkSize, DEFAULT_MAX_BYTES } from "../limits.ts";
import {
  checkTrit,
  entrySize,
  FORMAT,
  GROUP,
  MAGIC,
  MAX_DICTIONARY,
  type Tcv3Input,
  VALUES,
} from "./format.ts";

/**
 * Packs labelled vectors of trits, five trits to a byte. A label may have 255 bytes and a vector
 * 65,535 coded bytes. The whole may have 16 MiB, counting a byte a trit and 64 more an entry.
 *
 * @example
 * ```ts
 * import { encodeTcv3 } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(encodeTcv3([{ label: "a", trits: [1, 0, -1, 1, 0, -1, 1] }]).length, 21);
 * ```
 */
export function encodeTcv3(entries: readonly Tcv3Input[]): Uint8Array<ArrayBuffer> {
  let size = 0;
  const labels = entries.map((entry, i) => {
    const label = utf8(entry.label);
    checkSize(FORMAT, `the label of entry ${i + 1}`, label.length, 0xff);
    size += entrySize(label.length, entry.trits.length);
    checkSize(FORMAT, `the input up to entry ${i + 1}`, size, DEFAULT_MAX_BYTES);
    return label;
  });
  const vectors = entries.map(({ trits }) => pack(trits));
  const dictionary = chooseDictionary(vectors);
  const escape = dictionary.length;
  const codes = new Uint8Array(VALUES).fill(escape);
  dictionary.forEach((value, code) => codes[value] = code);

  const writer = startFile(MAGIC);
  writer.writeUint8(dictionary.length);
  writer.writeBytes(dictionary);
  writer.writeUint32(entries.length);
  vectors.forEach((vector, i) => {
    const coded = vector.reduce((sum, value) => sum + (codes[value] === escape ? 2 : 1), 0);
    checkSize(FORMAT, `the coded vector of entry ${i + 1}`, coded, 0xffff);
    writer.writeUint32(entries[i].trits.length);
    writer.writeUint16(coded);
    for (const value of vector) {
      writer.writeUint8(codes[value]);
      if (codes[value] === escape) writer.writeUint8(value);
    }
    writer.writeUint8(labels[i].length);
    writer.writeBytes(labels[i]);
  });
  return writer.toBytes();
}

/**
 * How many times smaller the TCV3 file of some entries is than their trits at a byte each. It is
 * always below 5.
 *
 * @example
 * ```ts
 * import { tcv3Ratio } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const entries = Array(10).fill({ label: "", trits: new Int8Array(1000) });
 * assertEquals(tcv3Ratio(entries), 10_000 / 2080);
 * ```
 */
export function tcv3Ratio(entries: readonly Tcv3Input[]): number {
  return entries.reduce((sum, { trits }) => sum + trits.length, 0) / encodeTcv3(entries).length;
}

function pack(trits: ArrayLike<number>): Uint8Array {
  const values = new Uint8Array(Math.ceil(trits.length / GROUP));
  for (let i = values.length * GROUP - 1; i >= 0; i--) {
    const group = Math.floor(i / GROUP);
    values[group] = values[group] * 3 + (i < trits.length ? checkTrit(trits[i]) : 0) + 1;
  }
  return values;
}

/** This exchange sort is not stable, and its order of ties is part of the format. */
function chooseDictionary(vectors: Uint8Array[]): Uint8Array {
  const counts = new Uint32Array(VALUES);
  for (const vector of vectors) for (const value of vector) counts[value]++;
  const order = new Uint8Array(VALUES).map((_, value) => value);
  for (let i = 0; i < MAX_DICTIONARY; i++) {
    for (let j = i + 1; j < VALUES; j++) {
      if (counts[order[j]] > counts[order[i]]) [order[i], order[j]] = [order[j], order[i]];
    }
  }
  return order.subarray(0, MAX_DICTIONARY).filter((value) => counts[value] > 0);
}
