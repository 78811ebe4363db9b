// Files of both formats, through `Dict`.

import { crc32 } from "../../../bitstream/mod.ts";
import { Dict, type Format } from "../../../core/mod.ts";
import type { Random } from "../../../tests/support/random.ts";
import { join } from "../forge/bytes.ts";
import { classicFile } from "../forge/classic.ts";
import { denseFile } from "../forge/dense.ts";
import { classicDraft } from "../inputs/classic_draft.ts";
import { damage } from "../inputs/damage.ts";
import { denseDraft } from "../inputs/dense_draft.ts";
import { editCount } from "../inputs/mutate.ts";
import { seedFile } from "../inputs/seeds.ts";
import { ask, attempt, type Call, expectSame, failed } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";
import { Listing } from "./listing.ts";

export const classic: Target<Uint8Array> = {
  share: 20,
  make: (random) => damagedFile(random, "classic"),
  check: checkFile,
};

export const dense: Target<Uint8Array> = {
  share: 30,
  make: (random) => damagedFile(random, "dense"),
  check: checkFile,
};

export function damagedFile(random: Random, format: Format): Uint8Array {
  if (random.chance(0.6)) return damage(random, seedFile(random, format));
  const edits = editCount(random);
  if (format === "classic") return classicFile(classicDraft(random, edits));
  return denseFile(denseDraft(random, edits));
}

/**
 * Every query must give an answer or a `TriePackError`. If the file is valid, that must be what its
 * listing gives. If not, an answer must still depend on nothing but the file: not on the queries before,
 * nor on the errors that they met, nor on the bytes that lie around it in memory.
 */
export function checkFile(file: Uint8Array, random: Random): Verdict {
  const checksum = crc32(file);
  const open = (bytes: Uint8Array): Dict => Dict.open(bytes, { verify: false });
  const dict = attempt(() => open(file));
  const verified = attempt(() => Dict.open(file));
  if (failed(dict)) return "refused";
  const isValid = !failed(verified) && !failed(attempt(() => verified.validate()));

  const listing = new Listing(open(file));
  if (isValid) listing.validate();
  const calls = dictCalls(random, listing);
  const answers = calls.map((call) => ask(dict, call));
  const moved = (): Uint8Array => join(random.bytes(9), file, random.bytes(9)).subarray(9, -9);
  const peer = isValid ? listing.toDict() : open(moved());
  for (const i of random.shuffle([...calls.keys()])) {
    (isValid ? expectSame : expectNoClash)(calls[i], answers[i], ask(peer, calls[i]));
  }
  if (isValid) checkEveryKey(dict, listing, random);
  if (crc32(file) !== checksum) throw new Error("The file was written to");
  return isValid ? "sound" : "damaged";
}

/**
 * Two answers from one damaged file must be equal. But a cache may spare a query the place where
 * the damage is, and `at` goes on from where it last stood, which false counts can make matter.
 */
export function expectNoClash(call: Call, a: string, b: string): void {
  const isExcused = call[0] === "at" || a.endsWith("CORRUPT]") || b.endsWith("CORRUPT]");
  if (!isExcused) expectSame(call, a, b);
}

/** Damage that leaves a file valid lies in one place, which a sample of keys would miss. */
function checkEveryKey(dict: Dict, listing: Listing, random: Random): void {
  listing.keys.forEach((key, index) => {
    const near = nearKey(random, key, listing.keys);
    const rank = listing.rank(near, near.length);
    expectSame(["indexOf", key], `${dict.indexOf(key)}`, `${index}`);
    expectSame(["has", near], `${dict.has(near)}`, `${listing.has(near, near.length)}`);
    expectSame(["count", { lt: near }], `${dict.count({ lt: near })}`, `${rank}`);
  });
}

/** One of each query, aimed at the keys that were listed, and above all at where that stopped. */
export function dictCalls(random: Random, { keys, info }: Listing): Call[] {
  const place = (): number => random.chance(0.3) ? keys.length - 1 : random.below(keys.length);
  const key = (): Uint8Array => {
    const listed = keys[place()] ?? join();
    return random.chance(0.5) ? listed : nearKey(random, listed, keys);
  };
  const text = (): string => new TextDecoder().decode(key().subarray(0, 12));
  const index = (): number => random.pick([place() + random.below(3), random.below(info.keys + 1)]);
  const limit = 1 + random.below(random.pick([4, 40]));
  const glob = text().replace(/./gsu, (point) => random.pick([point, point, "?", "*", "[!a]"]));
  const fuzzy = { distance: random.below(3), prefix: random.chance(0.3), limit };
  return [
    ["has", key()],
    ["has", random.bytes(random.below(3))],
    ["get", text()],
    ["getTyped", key()],
    ["getBytes", key()],
    ["get", key()],
    ["indexOf", key()],
    ["at", index()],
    ["at", index()],
    [random.pick(["floor", "ceiling"]), key()],
    ["count", { gte: key(), lte: key() }],
    ["rawEntries", { gt: key(), limit }],
    ["rawEntries", { lte: key(), reverse: true, limit }],
    ["keys", { reverse: true, limit: 100 }],
    ["values", { prefix: key().subarray(0, random.below(4)), limit }],
    [random.pick(["prefixesOf", "longestPrefix"]), key()],
    random.chance(0.5) ? ["match", glob] : ["fuzzy", text(), fuzzy],
  ];
}

/** A key that is cut short, made longer, or has its last byte raised. */
function nearKey(random: Random, key: Uint8Array, others: Uint8Array[]): Uint8Array {
  const stem = random.chance(0.5) ? key : key.subarray(0, random.below(key.length));
  const other = random.pick(others) ?? key;
  const next = key[stem.length] ?? random.pick(other) ?? 0;
  const tail = random.pick([[], [next + 1], [next - 1], [0xff], other.subarray(-random.below(4))]);
  return join(stem, tail);
}
