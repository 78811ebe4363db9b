// One suite for every kind of dictionary, in both formats, against a sorted `Map`.

import { assertEquals } from "@std/assert";
import { utf8 } from "../support/bytes.ts";
import { KINDS } from "../support/kinds.ts";
import { editDistance, FORMATS, hexOf, PATH_ALPHABETS, randomModel } from "../support/model.ts";
import { Random } from "../support/random.ts";

const SIZES = [0, 1, 2, 5, 30, 30, 100, 100, 200, 200, 600];
/** A plain `Dict` is the quickest kind, and all the others stand on its code, so it gets more. */
const DICT_SIZES = [...SIZES, 1500, 1500, 4000, ...SIZES, 1500, 4000];
const SEEDS = Deno.env.get("TRP_SEEDS");

async function listOf(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

const claims = {
  async "holds what it was given, in byte order"({ dict, map }) {
    assertEquals([await dict.count(), await dict.size], [map.size, map.size]);
    assertEquals(await listOf(dict), [...map]);
    assertEquals(await listOf(dict.values()), [...map.values()]);
    assertEquals(await listOf(dict.keys({ reverse: true })), [...map.keys()].reverse());
  },

  async "has and get find its keys, and no other"({ dict, map, nearKey, alphabet }) {
    const last = [...map.keys()].slice(-20);
    const beyond = [...alphabet, "\0", "~"].map((more) => (last.at(-1) ?? "") + more);
    const near = Array.from({ length: 60 + (map.size >> 2) }, nearKey);
    for (const key of ["", ...last, ...beyond, ...near]) {
      assertEquals([await dict.has(key), await dict.get(key)], [map.has(key), map.get(key)]);
      assertEquals(await dict.get(utf8(key)), map.get(key));
    }
  },

  async "ranges and counts agree with a filter"({ dict, map, entries, nearKey, random }) {
    const tests = {
      prefix: (hex, bound) => hex.startsWith(bound),
      gt: (hex, bound) => hex > bound,
      gte: (hex, bound) => hex >= bound,
      lt: (hex, bound) => hex < bound,
      lte: (hex, bound) => hex <= bound,
    };
    for (let i = 0; i < 20; i++) {
      const bounds = {};
      let expected = entries;
      for (const [name, test] of Object.entries(tests).filter(() => random.chance(0.3))) {
        const bound = hexOf(bounds[name] = nearKey());
        expected = expected.filter(({ hex }) => test(hex, bound));
      }
      assertEquals(await dict.count(bounds), expected.length);
      const range = { ...bounds, reverse: random.chance(0.5), limit: random.below(20) };
      if (range.reverse) expected = expected.toReversed();
      const pairs = expected.slice(0, range.limit).map(({ key }) => [key, map.get(key)]);
      assertEquals(await listOf(dict.entries(range)), pairs);
    }
  },

  async "floor and ceiling agree with a filter"({ dict, map, entries, nearKey }) {
    for (let i = 0; i < 40; i++) {
      const asked = nearKey();
      const bound = hexOf(asked);
      const nearest = {
        floor: entries.findLast(({ hex }) => hex <= bound),
        ceiling: entries.find(({ hex }) => hex >= bound),
      };
      for (const [query, entry] of Object.entries(nearest)) {
        const form = i % 2 ? utf8 : String;
        assertEquals(
          await dict[query](form(asked)),
          entry && [form(entry.key), map.get(entry.key)],
        );
      }
    }
  },

  async "prefixesOf and longestPrefix agree with a filter"({ dict, map, nearKey }) {
    for (let i = 0; i < 30; i++) {
      const text = nearKey();
      const expected = [...map].filter(([key]) => text.startsWith(key));
      assertEquals(await listOf(dict.prefixesOf(text)), expected);
      assertEquals(await dict.longestPrefix(text), expected.at(-1));
    }
  },

  async "fuzzy agrees with the full table of edits"({ dict, map, nearKey, random }) {
    for (let i = 0; i < 5; i++) {
      const query = nearKey();
      const options = {
        distance: random.below(5),
        transpositions: random.chance(0.5),
        prefix: random.chance(0.3),
        ignoreCase: random.chance(0.3),
        limit: random.chance(0.5) ? random.below(8) : undefined,
      };
      const fold = (text) => options.ignoreCase ? text.toUpperCase().toLowerCase() : text;
      const expected = [...map]
        .map(([key, value]) => ({
          key,
          value,
          distance: editDistance(fold(query), fold(key), options),
        }))
        .filter(({ distance }) => distance <= options.distance)
        .sort((a, b) => a.distance - b.distance);
      assertEquals(await dict.fuzzy(query, options), expected.slice(0, options.limit));
    }
  },

  async "match agrees with a regular expression"({ dict, map, alphabet, random }) {
    const escape = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
    const piece = () => {
      const [a, b] = [random.pick(alphabet), random.pick(alphabet)]
        .sort((x, y) => x.codePointAt(0) - y.codePointAt(0));
      return random.pick([
        ["*", ".*"],
        ["?", "."],
        [`\\${a}`, escape(a)],
        ["[*?\\".includes(a) ? `[\\${a}]` : a, escape(a)],
        [`[\\${b}\\${a}]`, `[${escape(a)}${escape(b)}]`],
        [`[\\${a}-\\${b}]`, `[${escape(a)}-${escape(b)}]`],
        [`[!\\${a}-\\${b}]`, `[^${escape(a)}-${escape(b)}]`],
      ]);
    };
    for (let i = 0; i < 12; i++) {
      const pieces = Array.from({ length: random.below(6) }, piece);
      const pattern = new RegExp(`^${pieces.map(([, source]) => source).join("")}$`, "su");
      assertEquals(
        await listOf(dict.match(pieces.map(([glob]) => glob).join(""))),
        [...map].filter(([key]) => pattern.test(key)),
      );
    }
  },
};

for (const [k, [kind, make]] of Object.entries(KINDS).entries()) {
  for (const format of FORMATS) {
    const sizes = kind === "Dict" ? DICT_SIZES : SIZES;
    const samples = [];
    // Each kind meets other keys, and two times in three those that paths give a meaning to.
    const sample = async (seed) => {
      const random = new Random(seed * 16 + k);
      const alphabet = (seed + k) % 3 ? random.pick(PATH_ALPHABETS) : undefined;
      const model = randomModel(random, sizes[seed % sizes.length], alphabet);
      return { ...model, ...await make({ ...model, format, random }) };
    };
    for (const [claim, check] of Object.entries(claims)) {
      Deno.test(`${kind} (${format}): ${claim}`, async () => {
        for (let seed = 0; seed < Number(SEEDS ?? sizes.length); seed++) {
          try {
            await check({ ...samples[seed] ??= await sample(seed), random: new Random(seed) });
          } catch (cause) {
            throw new Error(`The claim fails with seed ${seed}`, { cause });
          }
        }
      });
    }
  }
}
