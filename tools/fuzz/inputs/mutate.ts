// Mutations that know nothing of any format. Each gives a copy.

import type { Random } from "../../../tests/support/random.ts";
import { join, varint } from "../forge/bytes.ts";

/** Mostly one, since the first fault that a reader meets hides the rest. */
export function editCount(random: Random): number {
  return random.pick([1, 1, 1, 1, 2, 2, 3, 8]);
}

/** A number below 2^bits that is at or beside a power of two, or else near the given one. */
export function edgeNumber(random: Random, near: number, bits: number): number {
  const base = random.chance(0.5) ? near : 2 ** random.below(bits + 1);
  return Math.min(Math.max(0, base + random.pick([-8, -2, -1, -1, 0, 1, 1, 2, 8])), 2 ** bits - 1);
}

export function mutateBytes(random: Random, original: Uint8Array): Uint8Array {
  let bytes: Uint8Array = original.slice();
  for (let edits = editCount(random); edits > 0; edits--) {
    // Tables and headers come first, and are small beside what they describe.
    const at = random.below(random.chance(0.25) ? Math.min(bytes.length, 32) : bytes.length);
    if (random.chance(0.8)) overwrite(random, bytes, at);
    else bytes = resize(random, bytes, at);
  }
  return bytes;
}

function overwrite(random: Random, bytes: Uint8Array, at: number): void {
  const length = 1 + random.below(8);
  const put = (part: Uint8Array): void => bytes.set(part.subarray(0, bytes.length - at), at);
  random.pick<() => void>([
    () => bytes[at] ^= 1 << random.below(8),
    () => bytes[at] ^= 1 << random.below(8),
    () => bytes[at] += random.pick([-1, 1]),
    () => bytes[at] = random.below(256),
    () => bytes[at] = random.pick(bytes),
    () => put(random.bytes(length)),
    () => put(new Uint8Array(length).fill(random.pick([0, 0x7f, 0x80, 0xff]))),
    () => put(bytes.subarray(random.below(bytes.length)).slice(0, length)),
    () => put(varint(edgeNumber(random, bytes[at] ?? 0, 70))),
    () => fillBits(bytes, 8 * at + random.below(8), 1 + random.below(40), random.below(2)),
  ])();
}

function fillBits(bytes: Uint8Array, start: number, count: number, bit: number): void {
  for (let i = start; i < start + count; i++) {
    bytes[i >> 3] = bytes[i >> 3] & ~(0x80 >> (i & 7)) | bit << (~i & 7);
  }
}

function resize(random: Random, bytes: Uint8Array, at: number): Uint8Array {
  const length = 1 + random.below(random.pick([1, 4, 64]));
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  return random.pick([
    () => join(before, after.subarray(length)),
    () => join(before, random.bytes(length), after),
    () => join(before, ...new Array(random.pick([1, 40])).fill(after.subarray(0, length)), after),
    () => join(before, varint(edgeNumber(random, 0, 70), random.below(12) + 1), after.subarray(1)),
    () => before,
  ])();
}

/** One edit of a list: an item is dropped, replaced, added, swapped with another or repeated. */
export function mutateList<T>(random: Random, original: readonly T[], fresh: () => T): T[] {
  if (original.length === 0) return [fresh()];
  const at = random.below(original.length);
  const other = random.below(original.length);
  return random.pick([
    () => original.toSpliced(at, 1),
    () => original.with(at, fresh()),
    () => original.with(at, fresh()),
    () => original.toSpliced(at + random.below(2), 0, fresh()),
    () => original.with(at, original[other]).with(other, original[at]),
    () => original.toSpliced(at, 0, ...original.slice(other, other + 1 + random.below(4))),
  ])();
}

/** Edits text by UTF-16 units and with the words of its language. */
export function mutateText(random: Random, text: string, words: readonly string[]): string {
  let units = text.split("");
  for (let edits = editCount(random); edits > 0; edits--) {
    units = mutateList(random, units, () => random.pick(words));
  }
  if (random.chance(0.01)) {
    // A long run is what shows up recursion, and work that grows faster than the text.
    const run = random.text(1 + random.below(2), words).slice(0, 6);
    units.splice(random.below(units.length), 0, run.repeat(random.pick([30, 1001, 1001, 30_000])));
  }
  return units.join("");
}
