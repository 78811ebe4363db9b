import { assert, assertEquals, assertThrows } from "@std/assert";
import { DROP, VALUE_BYTE, VALUE_KIND } from "../../core/dense/tokens.ts";
import { storeOf } from "../../core/handle.ts";
import { orderBytes } from "../../core/key.ts";
import { Dict, encode, TriePackError } from "../../core/mod.ts";
import { fuzzy } from "../../core/query/fuzzy.ts";
import * as tasks from "../../core/query/nearest.ts";
import { readEntry, readKey } from "../../core/query/readers.ts";
import { STRING } from "../../core/tags.ts";
import { MORE, run } from "../../core/task.ts";
import { bucketFile } from "../damage/support.ts";
import { utf8 } from "../support/bytes.ts";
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

property("floor and ceiling agree with a filter", ({ dict, entries, nearKey }) => {
  for (let i = 0; i < 200; i++) {
    const key = nearKey();
    const bound = hexOf(key);
    const nearest = {
      floor: entries.findLast(({ hex }) => hex <= bound),
      ceiling: entries.find(({ hex }) => hex >= bound),
    };
    for (const [query, entry] of Object.entries(nearest)) {
      assertEquals(dict[query](key), entry && pairOf(entry));
      assertEquals(run(tasks[query](storeOf(dict), readEntry, key)), entry && pairOf(entry));
      assertEquals(dict[query](utf8(key)), entry && [utf8(entry.key), entry.typed.value]);
    }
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

property("a fuzzy search reads only its results, and may stop early", ({ dict, nearKey }) => {
  const query = nearKey();
  const isHidden = (key) => key.length % 3 === 0;
  const expected = dict.fuzzy(query).filter(({ key }) => !isHidden(key)).slice(0, 5)
    .map((match) => ({ ...match, value: match.key }));
  // Each read takes two steps, as that of a large record does.
  let calls = 0;
  const read = (cursor) => ++calls % 2 ? MORE : readKey(cursor);
  const search = fuzzy(storeOf(dict), read, query, { limit: 5 }, (on) => isHidden(readKey(on)));
  let result;
  while ((result = search()) === MORE) {
    const found = search.found();
    assert(found.every(({ key }, i) => key === expected[i].key));
  }
  assertEquals([result, search.found(), calls], [expected, expected, 2 * expected.length]);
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

/** No encoder writes such a file: each key, of which no two start alike, has the string 0xff. */
function notUtf8File(keys, format) {
  if (format === "classic") {
    const file = encode(keys.map((key) => [key, "~"]));
    const { offset, bytes } = Dict.open(file).info.sections.find(({ name }) => name === "values");
    return file.map((byte, at) =>
      at >= offset && at < offset + bytes && byte === 0x7e ? 0xff : byte
    );
  }
  const text = keys.flatMap((
    key,
  ) => [...key, VALUE_KIND + STRING, VALUE_BYTE + 0xff, DROP + key.length]);
  return bucketFile(text, { keys: keys.length, hasValues: true });
}

for (const format of FORMATS) {
  Deno.test(`${format}: the error for a value that is not UTF-8 names its key`, () => {
    const long = "z".repeat(300);
    const keys = ["caf\u00e9\n", long, Uint8Array.of(0xfe, 1)];
    const dict = Dict.open(notUtf8File(keys.map((key) => orderBytes(key)), format), {
      verify: false,
    });
    const quoted = 'the value of "caf\u00e9\\n" as text';
    for (
      const [read, words] of [
        [() => dict.get(keys[0]), quoted],
        [() => dict.getTyped(utf8(keys[0])), quoted],
        [() => [...dict.values()], quoted],
        [() => [...dict.rawEntries()], quoted],
        [() => dict.at(0), quoted],
        [() => dict.floor("d"), quoted],
        [() => dict.fuzzy("cafe"), quoted],
        [() => dict.get(long), `"${long.slice(0, 100)}"... as text`],
        [() => dict.get(keys[2]), '"0xfe01" as text'],
      ]
    ) assertEquals(assertThrows(read, TriePackError, words).code, "INVALID_UTF8");
  });
}

Deno.test("the keys that floor gives are the caller's to keep, change or transfer", () => {
  const keys = Array.from({ length: 600 }, (_, i) => Uint8Array.of(i >> 8, i, 0, 0));
  const dict = Dict.open(encode(keys.map((key) => [key, null]), { format: "dense" }));
  const found = keys.map((key) => dict.floor(key.with(3, 9))[0]);
  assertEquals(found, keys);
  found.at(-1).fill(0xff);
  structuredClone(null, { transfer: [found.at(-1).buffer] });
  assertEquals(dict.floor(keys.at(-1)), [keys.at(-1), null]);
});
