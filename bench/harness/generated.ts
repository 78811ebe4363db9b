import { Random } from "../../tests/support/random.ts";

const HEX = "0123456789abcdef";
const SYLLABLES = [..."bcdfghklmnprstv"].flatMap((onset) => [..."aeiou"].map((v) => onset + v));
const ENDINGS = ["", "s", "ed", "ing", "er", "ly", "ness", "tion"];

/** Rebuilds a string made by concatenation as one flat string, as input read from a file is. */
export function flat(text: string): string {
  return JSON.parse(JSON.stringify(text));
}

/** Random version 4 UUIDs, unsorted. */
export function uuids(count: number): string[] {
  const random = new Random(1);
  const hex = (length: number) => random.text(length, HEX);
  return Array.from(
    { length: count },
    () => flat(`${hex(8)}-${hex(4)}-4${hex(3)}-${random.pick("89ab")}${hex(3)}-${hex(12)}`),
  );
}

/** Random 32-byte keys, unsorted. */
export function hashes(count: number): Uint8Array[] {
  const bytes = new Random(2).bytes(count * 32);
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * 32, i * 32 + 32));
}

/** Distinct, sorted words that share stems and endings as those of a language do. */
export function words(count: number): string[] {
  const random = new Random(3);
  const found = new Set<string>();
  while (found.size < count) {
    const stem = random.text(2 + random.below(3), SYLLABLES);
    for (const ending of ENDINGS) if (random.chance(0.4)) found.add(flat(stem + ending));
  }
  return [...found].slice(0, count).sort();
}

/** A product catalog: records of one shape, with text, numbers and short lists. */
export function catalog(count: number): { products: unknown[] } {
  const random = new Random(4);
  const vocabulary = words(500);
  const phrase = (length: number) => Array.from({ length }, () => random.pick(vocabulary));
  const products = Array.from({ length: count }, (_, id) => ({
    id,
    name: phrase(3).join(" "),
    price: random.below(100_000) / 100,
    inStock: random.chance(0.8),
    tags: phrase(random.below(4)),
    size: { width: random.below(200), height: random.below(200), unit: "cm" },
  }));
  return { products };
}

/** Seeded draws from the whole of a list, with replacement. */
export function draw<T>(items: T[], count: number): T[] {
  const random = new Random(5);
  return Array.from({ length: count }, () => random.pick(items));
}
