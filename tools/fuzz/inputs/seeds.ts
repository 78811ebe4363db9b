// Sound files, as the encoders write them. Each is made on first use, and the same on every run.

import { encode, type Format, type TypedValue } from "../../../core/mod.ts";
import { encodeJson } from "../../../json/mod.ts";
import { randomDocument } from "../../../tests/json/support.ts";
import { randomModel, randomValue } from "../../../tests/support/model.ts";
import { Random } from "../../../tests/support/random.ts";

type Entry = [string | Uint8Array, TypedValue];

/** Gives a picker of `count` things, each of which is made once, from its own number. */
export function pool<T>(
  count: number,
  make: (random: Random, number: number) => T,
): (random: Random) => T {
  const made: T[] = [];
  return (random) => {
    const number = random.below(count);
    return made[number] ??= make(new Random(number), number);
  };
}

export function modelEntries(random: Random, size: number): [string, TypedValue][] {
  return randomModel(random, size).entries.map(({ key, typed }) => [key, typed as TypedValue]);
}

/** Keys that are long, that extend one another or that are not text, with some large values. */
function oddEntries(random: Random): Entry[] {
  const stem = random.text(random.pick([3, 600, 1100]), "ab");
  const large: TypedValue[] = [
    { type: "string", value: random.text(300, ["rose ", "is ", "a "]).repeat(2) },
    { type: "blob", value: random.bytes(1025) },
    { type: "blob", value: new Uint8Array(5000) },
  ];
  return Array.from({ length: 2 + random.below(12) }, (_, i) => [
    random.pick([stem.slice(0, random.below(stem.length)), stem + i, random.bytes(i % 4)]),
    random.pick([random.pick(large), randomValue(random) as TypedValue]),
  ]);
}

/** Enough for classic shortcuts, and for dense phrases, nested nodes and several blocks. */
function manyEntries(random: Random): Entry[] {
  const syllables = Array.from({ length: 40 }, () => random.text(3, "abcdefghijklmnop"));
  const entries = Array.from({ length: 1200 }, (): Entry => [
    random.pick(["a/", "a/", "a/", "a/", "b", ""]) + random.text(1 + random.below(4), syllables),
    { type: "blob", value: random.bytes(random.below(30)) },
  ]);
  return [...entries, ...oddEntries(random)];
}

/** Its members, their items and their stored orders each fill more than one dense block. */
function manyMembers(random: Random): unknown {
  const noise = (length: number): string => btoa(String.fromCharCode(...random.bytes(length)));
  const members = Array.from({ length: 60 }, () => [noise(300), { z: noise(99), a: [1, {}] }]);
  return { ...Object.fromEntries(members), items: Array.from({ length: 150 }, () => noise(99)) };
}

function seedsOf(format: Format): Record<"small" | "odd" | "large" | "json" | "largeJson", Picker> {
  const sizes = [0, 1, 2, 3, 5, 8, 8, 15, 15, 30, 30, 90];
  return {
    small: pool(
      96,
      (random, n) => encode(modelEntries(random, sizes[n % sizes.length]), { format }),
    ),
    odd: pool(16, (random) => encode(oddEntries(random), { format })),
    large: pool(3, (random) => encode(manyEntries(random), { format })),
    largeJson: pool(2, (random) => encodeJson(manyMembers(random), { format, keyOrder: "source" })),
    json: pool(64, (random, n) => {
      return encodeJson(randomDocument(random), { format, keyOrder: n % 2 ? "source" : "sorted" });
    }),
  };
}

type Picker = (random: Random) => Uint8Array;

export const SEEDS = { classic: seedsOf("classic"), dense: seedsOf("dense") } as const;

/** A dictionary's file. Small ones come most, since they are quick and have most kinds of part. */
export function seedFile(random: Random, format: Format): Uint8Array {
  const { small, odd, large } = SEEDS[format];
  return (random.chance(0.04) ? large : random.chance(0.1) ? odd : small)(random);
}
