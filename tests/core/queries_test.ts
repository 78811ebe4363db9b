import { assertEquals } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { editDistance, FORMATS, hexOf, randomModel } from "../support/model.ts";
import { Random } from "../support/random.ts";

const SIZES = [0, 1, 2, 5, 30, 30, 200, 200, 200, 1500, 1500, 4000];
const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 24);

const pairOf = ({ key, typed }) => [key, typed.value];

/** Registers a claim for each format, to be tried on the same run of random dictionaries. */
function property(claim, check) {
  for (const format of FORMATS) {
    Deno.test(`${format}: ${claim}`, () => {
      for (let seed = 0; seed < SEEDS; seed++) {
        try {
          check({ ...sample(format, seed), random: new Random(seed) });
        } catch (cause) {
          throw new Error(`The claim fails with seed ${seed}`, { cause });
        }
      }
    });
  }
}

const samples = new Map();

function sample(format, seed) {
  const name = `${format} ${seed}`;
  if (!samples.has(name)) {
    const random = new Random(seed);
    const model = randomModel(random, SIZES[seed % SIZES.length]);
    const pairs = random.shuffle(model.entries.map(({ key, typed }) => [key, typed]));
    samples.set(name, { ...model, dict: Dict.open(encode(pairs, { format })) });
  }
  return samples.get(name);
}

property("holds what it was given, in byte order", ({ dict, entries }) => {
  dict.validate();
  assertEquals(dict.size, entries.length);
  assertEquals([...dict], entries.map(pairOf));
  assertEquals([...dict.keys({ reverse: true })], entries.map(({ key }) => key).reverse());
  assertEquals(entries.map(({ key }) => dict.getTyped(key)), entries.map(({ typed }) => typed));
});

property("finds no key that it was not given", ({ dict, entries, nearKey, alphabet }) => {
  const keys = new Set(entries.map(({ key }) => key));
  const beyondLast = [...alphabet, "\0", "~"].map((more) => (entries.at(-1)?.key ?? "") + more);
  const probes = [...beyondLast, "", ...Array.from({ length: 1000 }, nearKey)];
  assertEquals(probes.filter((key) => dict.has(key)), probes.filter((key) => keys.has(key)));
  assertEquals(
    probes.map((key) => dict.get(key) !== undefined),
    probes.map((key) => keys.has(key)),
  );
});

property("indexOf and at agree with the order", ({ dict, entries, nearKey }) => {
  assertEquals(entries.map(({ key }) => dict.indexOf(key)), [...entries.keys()]);
  assertEquals(entries.map((_, index) => dict.at(index)), entries.map(pairOf));
  assertEquals([dict.at(-1), dict.at(entries.length)], [undefined, undefined]);
  const probe = nearKey();
  assertEquals(dict.indexOf(probe), entries.findIndex(({ key }) => key === probe));
});

property("ranges and counts agree with a filter", ({ dict, entries, nearKey, random }) => {
  const tests = {
    prefix: (hex, bound) => hex.startsWith(bound),
    gt: (hex, bound) => hex > bound,
    gte: (hex, bound) => hex >= bound,
    lt: (hex, bound) => hex < bound,
    lte: (hex, bound) => hex <= bound,
  };
  for (let i = 0; i < 60; i++) {
    const bounds = {};
    let expected = entries;
    for (const [name, test] of Object.entries(tests).filter(() => random.chance(0.3))) {
      const bound = hexOf(bounds[name] = nearKey());
      expected = expected.filter(({ hex }) => test(hex, bound));
    }
    assertEquals(dict.count(bounds), expected.length);
    const range = { ...bounds, reverse: random.chance(0.5), limit: random.below(40) };
    if (range.reverse) expected = expected.toReversed();
    assertEquals([...dict.entries(range)], expected.slice(0, range.limit).map(pairOf));
  }
});

property("prefixesOf and longestPrefix agree with a filter", ({ dict, entries, nearKey }) => {
  for (let i = 0; i < 100; i++) {
    const text = nearKey();
    const expected = entries.filter(({ key }) => text.startsWith(key)).map(pairOf);
    assertEquals([...dict.prefixesOf(text)], expected);
    assertEquals(dict.longestPrefix(text), expected.at(-1));
  }
});

property("fuzzy agrees with the full table of edits", ({ dict, entries, nearKey, random }) => {
  for (let i = 0; i < (entries.length > 500 ? 4 : 20); i++) {
    const query = nearKey();
    const options = {
      distance: random.below(5),
      transpositions: random.chance(0.5),
      prefix: random.chance(0.3),
      ignoreCase: random.chance(0.3),
      limit: random.chance(0.5) ? random.below(8) : undefined,
    };
    const fold = (text) => options.ignoreCase ? text.toUpperCase().toLowerCase() : text;
    const expected = entries
      .map(({ key, typed: { value } }) => (
        { key, value, distance: editDistance(fold(query), fold(key), options) }
      ))
      .filter(({ distance }) => distance <= options.distance)
      .sort((a, b) => a.distance - b.distance);
    assertEquals(dict.fuzzy(query, options), expected.slice(0, options.limit));
  }
});

property("match agrees with a regular expression", ({ dict, entries, alphabet, random }) => {
  const escape = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
  const piece = () => {
    const [a, b] = [random.pick(alphabet), random.pick(alphabet)]
      .sort((x, y) => x.codePointAt(0) - y.codePointAt(0));
    return random.pick([
      ["*", ".*"],
      ["?", "."],
      [`\\${a}`, escape(a)],
      [a === "[" ? "[[]" : a, escape(a)],
      [`[\\${b}\\${a}]`, `[${escape(a)}${escape(b)}]`],
      [`[\\${a}-\\${b}]`, `[${escape(a)}-${escape(b)}]`],
      [`[!\\${a}-\\${b}]`, `[^${escape(a)}-${escape(b)}]`],
    ]);
  };
  for (let i = 0; i < 40; i++) {
    const pieces = Array.from({ length: random.below(6) }, piece);
    const pattern = new RegExp(`^${pieces.map(([, source]) => source).join("")}$`, "su");
    assertEquals(
      Array.from(dict.match(pieces.map(([glob]) => glob).join("")), ([key]) => key),
      entries.map(({ key }) => key).filter((key) => pattern.test(key)),
    );
  }
});
