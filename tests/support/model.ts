// A dictionary by brute force, for the real one to be compared with, and data to fill both.

import { toHex, utf8 } from "./bytes.ts";
import type { Random } from "./random.ts";

export const FORMATS = ["classic", "dense"] as const;

const ALPHABETS = [
  [..."ab"],
  [..."abcdefghijklmnopqrstuvwxyz"],
  [..."0123456789"],
  [..."01289.[]"],
  [..."aAbBkK\u212aſsé\0"],
  [..."aкиот😀😁\ufeff\ufffd"],
];

/** What a document's paths give a meaning to, and the bytes on either side of each. */
export const PATH_ALPHABETS = [
  [..."-./"],
  [..."Z[\\]"],
  [..."\0\x01\x02 ,-./09:AZ[\\]aeu"],
  [..." -/07AZ\\]a"],
];

export const hexOf = (key: string) => toHex(utf8(key));

export function randomValue(random: Random) {
  const bits = BigInt(random.below(65));
  const big = BigInt.asUintN(Number(bits), BigInt(`0x${toHex(random.bytes(8))}`));
  const narrow = (n: bigint) => Number.isSafeInteger(Number(n)) ? Number(n) : n;
  const length = random.chance(0.01) ? 1000 + random.below(50) : random.below(40);
  return random.pick([
    () => ({ type: "null", value: null }),
    () => ({ type: "bool", value: random.chance(0.5) }),
    () => ({ type: "uint", value: narrow(big) }),
    () => ({ type: "int", value: narrow(BigInt.asIntN(64, random.chance(0.5) ? big : -big)) }),
    () => ({ type: "float32", value: Math.fround(random.fraction() * 100) }),
    () => ({ type: "float64", value: random.fraction() * 10 ** (random.below(60) - 30) }),
    () => ({ type: "float64", value: (random.below(2e6) - 1e6) / 10 ** random.below(9) }),
    () => ({ type: "string", value: random.text(length, random.pick(ALPHABETS)) }),
    () => ({ type: "blob", value: random.bytes(length) }),
  ])();
}

/** Entries in byte order, and a maker of further keys that lie close to theirs. */
export function randomModel(random: Random, size: number, alphabet = random.pick(ALPHABETS)) {
  const longest = random.pick([3, 6, 12]);
  const keys: string[] = [];
  const nearKey = () => {
    const stem = keys.length && random.chance(0.8) ? [...random.pick(keys)] : [];
    const kept = random.chance(0.3) ? stem.length : random.below(stem.length + 1);
    return stem.slice(0, kept).join("") + random.text(random.below(longest), alphabet);
  };
  while (keys.length < size) keys.push(nearKey());
  const values = random.pick([
    () => ({ type: "null", value: null }),
    () => ({ type: "uint", value: random.below(3) }),
    () => randomValue(random),
  ]);
  const entries = [...new Set(keys)].map((key) => ({ key, hex: hexOf(key), typed: values() }))
    .sort((a, b) => a.hex < b.hex ? -1 : 1);
  return { entries, nearKey, alphabet };
}

/** Edit distance by the full table, in code points; with `prefix`, to the key's best beginning. */
export function editDistance(
  query: string,
  key: string,
  { transpositions = false, prefix = false },
) {
  const [a, b] = [[...key], [...query]];
  const rows = [[...b.keys(), b.length]];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, change);
      if (transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return Math.min(...(prefix ? rows : rows.slice(-1)).map((row) => row[b.length]));
}
