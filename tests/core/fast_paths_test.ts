// Each fast path against the plain way to the same result.

import { assertEquals } from "@std/assert";
import { END_OF_PHRASE, jumpOf, rankOf } from "../../core/dense/steps.ts";
import { DROP } from "../../core/dense/tokens.ts";
import { storeOf } from "../../core/handle.ts";
import { KeyBuffer } from "../../core/key.ts";
import { Dict, encode } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { fuzzy } from "../../core/query/fuzzy.ts";
import { scanGlob } from "../../core/query/glob.ts";
import { readRawEntry } from "../../core/query/readers.ts";
import { iterate, run } from "../../core/task.ts";
import { decodeUtf8 } from "../../core/utf8.ts";
import { Symbols } from "../../tools/fuzz/forge/dense_symbols.ts";
import { layOut } from "../../tools/fuzz/forge/dense_trie.ts";
import { trieFile, upTo } from "../damage/support.ts";
import { join } from "../../tools/fuzz/forge/bytes.ts";
import { toHex, utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 8);
/** Digits bring bumps; the others share one, two or three of their first bytes. */
const ALPHABETS = ["0123456789", "ab\0", "aиотя1", "a一丁丂乂😀😁\u{10ffff}2"].map((
  text,
) => [...text]);
const STRAY_BYTES = [0x80, 0xbf, 0xc0, 0xd0, 0xe0, 0xe4, 0xed, 0xf0, 0xf5, 0xff];

/** The same entries in both formats. A few keys are not UTF-8, and a few are long. */
function sample(seed) {
  const random = new Random(seed);
  const alphabet = ALPHABETS[seed % ALPHABETS.length];
  const stems = ["", random.text(3, alphabet), random.text(random.pick([9, 600]), alphabet)];
  const text = () => random.pick(stems) + random.text(random.below(6), alphabet);
  const key = () =>
    random.chance(0.95)
      ? utf8(text())
      : join(utf8(text()), [random.pick(STRAY_BYTES)], utf8(text()));
  const keys = new Map(Array.from({ length: 3000 }, key).map((key) => [toHex(key), key]));
  const entries = [...keys.values()].map((key) => [key, seed % 3 ? null : random.below(3)]);
  const file = encode(entries, { format: "dense" });
  const [dense, classic] = [file, encode(entries)].map((bytes) => openStore(bytes));
  return { random, alphabet, text, key, file, dense, classic };
}

Deno.test("sifting a dense trie finds what skipping through it finds", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { random, text, dense } = sample(seed);
    const plain = { cursor: () => Object.assign(dense.cursor(), { sift: undefined }) };
    const read = (cursor) => [cursor.index, cursor.value().value()];
    for (let i = 0; i < 15; i++) {
      const query = text();
      const options = { distance: random.below(3), transpositions: i % 2, prefix: i % 5 === 0 };
      const near = (keys) => run(fuzzy(keys, read, query, options));
      assertEquals(near(dense), near(plain), `seed ${seed}`);
      const glob = [...query.toWellFormed()].slice(0, 8).map((c) => random.pick([c, c, "?", "*"]));
      const matching = (keys) => [...iterate(scanGlob(keys, read, glob.join("")))].join();
      assertEquals(matching(dense), matching(plain), `seed ${seed}`);
    }
  }
});

Deno.test("a dense cursor goes where a classic one does, in any run of moves", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { random, key, dense, classic } = sample(seed);
    const cursors = [dense.cursor(), classic.cursor()];
    for (let i = 0, isOnEntry = false; i < 1500; i++) {
      const target = key();
      const index = random.below(dense.size + 1);
      const { key: current, length } = cursors[1];
      const depth = Math.max(0, length - random.below(4));
      const byte = Math.min(256, (depth < length ? current[depth] + 1 : 0) + random.below(3));
      const moves = [
        (cursor) => cursor.seek(target, target.length),
        (cursor) => cursor.seekBelow(target, target.length),
        (cursor) => cursor.seekIndex(index),
        (cursor) => cursor.previous(),
        (cursor) => cursor.next() && `${cursor.shared}`,
        (cursor) => cursor.skip(depth, byte) && `${cursor.shared}`,
      ];
      const move = moves[random.below(isOnEntry ? moves.length : 3)];
      const [found, expected] = cursors.map((cursor) => {
        const outcome = move(cursor);
        if (!outcome) return false;
        const [bytes, { value }] = readRawEntry(cursor);
        return `${outcome} ${bytes.length} ${toHex(bytes.subarray(-24))} ${value}`;
      });
      assertEquals(found, expected, `seed ${seed}, move ${i}: ${move}`);
      isOnEntry = expected !== false;
    }
  }
});

Deno.test("short text is decoded as TextDecoder does it", () => {
  const random = new Random(1);
  const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const points = [..."a\x7f\x80é\u07ff\u0800\ud7ff\ue000\ufeff\ufffd\u{10000}\u{10ffff}"];
  for (let i = 0; i < 5000; i++) {
    const bytes = utf8(random.text(random.below(32), points));
    if (i % 2) bytes[random.below(bytes.length)] = random.pick([...STRAY_BYTES, 0x41]);
    const end = Math.max(0, bytes.length - (i % 7 ? 0 : 1));
    let expected;
    try {
      expected = strict.decode(bytes.subarray(0, end));
    } catch {
      expected = undefined;
    }
    assertEquals(decodeUtf8(bytes, 0, end), expected);
  }
});

Deno.test("each step's jump leads to the next step of higher rank", () => {
  for (let seed = 0; seed < 4; seed++) {
    const { phrases } = sample(seed).dense;
    for (let symbol = 0; symbol < phrases.decoder.symbolCount; symbol++) {
      const start = phrases.load(symbol);
      const row = phrases.steps.subarray(start, phrases.steps.indexOf(END_OF_PHRASE, start) + 1);
      row.subarray(0, -1).forEach((step, i) => {
        const higher = row.findIndex((other, j) => j > i && rankOf(other) > rankOf(step));
        assertEquals(jumpOf(step), higher - i);
      });
    }
  }
});

Deno.test("a lookup by routes agrees with one through the file's nodes", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { key, file, dense, classic } = sample(seed);
    for (let i = 0; i < 1000; i++) {
      const target = key().subarray(0, i % 3 ? undefined : -1);
      const ask = (store) =>
        ["rank", "indexOf", "has"].map((name) => store[name](target, target.length));
      assertEquals(ask(dense), ask(classic));
      // A store that has just been opened has no routes.
      if (i % 10 === 0) {
        assertEquals(openStore(file, { verify: false }).rank(target, target.length), ask(dense)[0]);
      }
    }
  }
});

Deno.test("a lookup by text agrees with one by bytes, with routes and without", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { random, text, file, dense, classic } = sample(seed);
    for (let i = 0; i < 1000; i++) {
      // A cut may split a pair of surrogates.
      const whole = text();
      const key = random.pick([whole, whole, whole.slice(0, -1), whole.slice(1), whole + "\udc00"]);
      const bytes = utf8(key);
      const expected = key.isWellFormed() ? classic.get(bytes, bytes.length)?.value() : undefined;
      for (const store of [dense, classic, ...i % 20 ? [] : [openStore(file, { verify: false })]]) {
        assertEquals(store.get(key, key.length)?.value(), expected);
        assertEquals(store.has(key, key.length), expected !== undefined);
      }
    }
  }
});

Deno.test("a lone surrogate at the end of a sliced string is seen by optimised code too", () => {
  const buffer = new KeyBuffer();
  const text = ["\u4e00".repeat(20), "\u{1f601}"].join("").slice(0, -1);
  for (let i = 0; i < 200_000; i++) {
    if (buffer.loadExact(text) !== undefined) throw new Error(`Missed on call ${i}`);
  }
});

Deno.test("lookups stay right once the routes have no more room", () => {
  // Two bytes lead to each of many nodes whose separators lie far apart, which makes a long route.
  const symbols = new Symbols();
  const leaf = { coded: symbols.code([DROP]), count: 1 };
  const fan = (separators, child) => ({
    separators,
    children: [leaf, ...separators.map(() => child)],
  });
  const root = { ...fan(upTo(46), fan(upTo(46), fan([1, 255], leaf))), isUpper: true };
  const dict = Dict.open(trieFile({ keys: 1 + 46 * (1 + 46 * 3), symbols, ...layOut(root) }));
  const keys = Array.from(dict.rawEntries(), ([key]) => key);
  const store = storeOf(dict);
  assertEquals(keys.map((key) => store.indexOf(key, key.length)), [...keys.keys()]);
  assertEquals(store.routes.bytes.length, 2 << 20);
  const cursor = store.cursor();
  keys.forEach((key, index) => {
    assertEquals(cursor.seek(key, key.length) && cursor.index, index);
    assertEquals(cursor.seekBelow(key, key.length) && cursor.index, index > 0 && index - 1);
  });
});
