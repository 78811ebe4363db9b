// What only a local `Dict` offers. behaviour_test.ts has the queries that all dictionaries share.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { DROP, VALUE_BYTE, VALUE_KIND } from "../../core/dense/tokens.ts";
import { storeOf } from "../../core/handle.ts";
import { orderBytes } from "../../core/key.ts";
import { Dict, encode, TriePackError } from "../../core/mod.ts";
import { fuzzy } from "../../core/query/fuzzy.ts";
import { readKey } from "../../core/query/readers.ts";
import { STRING } from "../../core/tags.ts";
import { MORE } from "../../core/task.ts";
import { bucketFile } from "../damage/support.ts";
import { utf8 } from "../support/bytes.ts";
import { FORMATS, randomModel } from "../support/model.ts";
import { Random } from "../support/random.ts";

const SIZES = [0, 1, 2, 5, 30, 30, 200, 200, 200, 1500, 1500, 4000];
const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? SIZES.length);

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

property("is valid, and keeps the type of each value", ({ dict, entries }) => {
  dict.validate();
  assertEquals(entries.map(({ key }) => dict.getTyped(key)), entries.map(({ typed }) => typed));
});

property("indexOf and at agree with the order", ({ dict, entries, nearKey }) => {
  assertEquals(entries.map(({ key }) => dict.indexOf(key)), [...entries.keys()]);
  assertEquals(entries.map((_, index) => dict.at(index)), entries.map(pairOf));
  assertEquals([dict.at(-1), dict.at(entries.length)], [undefined, undefined]);
  const probe = nearKey();
  assertEquals(dict.indexOf(probe), entries.findIndex(({ key }) => key === probe));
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

Deno.test("text with a lone surrogate is no key, even where its three bytes are one", () => {
  for (const format of FORMATS) {
    const dict = Dict.open(encode([[orderBytes("a\ud800"), 1], ["a\u{10000}", 2]], { format }));
    for (const key of ["a\ud800", "a\udc00", "a\ud800\ud800"]) {
      assertEquals([dict.has(key), dict.get(key), dict.indexOf(key)], [false, undefined, -1]);
    }
    assertEquals([dict.get(orderBytes("a\ud800")), dict.get("a\u{10000}")], [1, 2]);
  }
});

Deno.test("the keys that floor gives are the caller's to keep, change or transfer", () => {
  const keys = Array.from({ length: 600 }, (_, i) => Uint8Array.of(i >> 8, i, 0, 0));
  const dict = Dict.open(encode(keys.map((key) => [key, null]), { format: "dense" }));
  const found = keys.map((key) => dict.floor(key.with(3, 9))[0]);
  assertEquals(found, keys);
  found.at(-1).fill(0xff);
  structuredClone(null, { transfer: [found.at(-1).buffer] });
  assertEquals(dict.floor(keys.at(-1)), [keys.at(-1), null]);
});
