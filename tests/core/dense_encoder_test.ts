// The dense encoder's parts: each quick way against the plain one, and what only large inputs reach.

import { assert, assertEquals } from "@std/assert";
import { parseUncut } from "../../core/dense/encode/budget.ts";
import { CorpusWriter } from "../../core/dense/encode/corpus.ts";
import { Grammar } from "../../core/dense/encode/grammar.ts";
import { buildCode } from "../../core/dense/encode/huffman.ts";
import { buildMatcher, longestAt, START, step } from "../../core/dense/encode/matcher.ts";
import { mergePairs } from "../../core/dense/encode/merge.ts";
import { compile, Parser } from "../../core/dense/encode/parser.ts";
import { parsePieces } from "../../core/dense/encode/pieces.ts";
import { prune } from "../../core/dense/encode/prune.ts";
import { sampleOf } from "../../core/dense/encode/sample.ts";
import { codedBytes, Sink } from "../../core/dense/encode/sink.ts";
import { TOKEN_COUNT } from "../../core/dense/tokens.ts";
import { Dict, encode } from "../../core/mod.ts";
import { numbersBelow } from "../../core/write/lists.ts";
import { RecordReader } from "../../core/write/records.ts";
import { Scratch } from "../../core/write/scratch.ts";
import { runSync } from "../../core/write/work.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

Deno.test("the matcher finds the phrases that a search of them all finds", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const alphabet = Array.from(
      { length: random.pick([2, 5, 40]) },
      () => random.below(TOKEN_COUNT),
    );
    const word = (length) =>
      String.fromCharCode(...Array.from({ length }, () => random.pick(alphabet)));
    const phrases = [...new Set(Array.from({ length: 400 }, () => word(2 + random.below(5))))];
    const spelt = [
      ...Array.from({ length: TOKEN_COUNT }, (_, t) => String.fromCharCode(t)),
      ...phrases,
    ];
    const starts = new Int32Array(spelt.length + 1);
    spelt.forEach(({ length }, symbol) => starts[symbol + 1] = starts[symbol] + length);
    const spellings = Uint16Array.from(spelt.join(""), (unit) => unit.charCodeAt(0));
    const { states, codes, shorter } = buildMatcher(spellings, starts);

    const text = Array.from({ length: 60 }, () => random.pick(phrases) + word(1) + "\0").join("");
    for (let end = 1, state = START; end <= text.length; end++) {
      const token = text.charCodeAt(end - 1);
      state = step(states, state, token, codes[token]);
      const found = [];
      for (let s = longestAt(states, state); s >= TOKEN_COUNT; s = shorter[s]) found.push(spelt[s]);
      const expected = phrases.filter((phrase) => text.endsWith(phrase, end));
      assertEquals(found, expected.sort((a, b) => b.length - a.length), `seed ${seed} at ${end}`);
    }
  }
});

Deno.test("a mended parse spells each piece, and costs within 1% of parsing it afresh", () => {
  const random = new Random(1);
  const words = Array.from({ length: 300 }, () => random.text(2 + random.below(8), "abcdefgh"));
  const tokens = Uint16Array.from(utf8(random.text(10_000, words)));
  const model = runSync(mergePairs(Int32Array.from(tokens), new Grammar(), () => {}));
  const { grammar, tables } = compile(prune(model));
  const parser = new Parser(tables);
  const cuts = numbersBelow(tokens.length).filter(() => random.chance(0.02));
  const ends = cuts.slice(1);
  const pieces = { starts: ends.map((end, i) => Math.min(end, cuts[i] + random.below(3))), ends };
  const uncut = parseUncut({ tokens, bounds: Int32Array.of(0, tokens.length) }, parser);
  const { symbols, bounds } = parsePieces(tokens, pieces, parser, uncut);

  const spell = (symbol) =>
    symbol < TOKEN_COUNT ? [symbol] : [...grammar.partsOf(symbol)].flatMap(spell);
  ends.forEach((end, i) => {
    const found = [...symbols.subarray(bounds[i], bounds[i + 1])].flatMap(spell);
    assertEquals(found, [...tokens.subarray(pieces.starts[i], end)]);
  });
  const ratio = parser.bitsOf(symbols) / parser.bitsOf(parsePieces(tokens, pieces, parser).symbols);
  assert(ratio < 1.01, `${ratio}`);
});

Deno.test("codes are written as the same bits as plain fields", () => {
  const random = new Random(2);
  const code = buildCode(Float64Array.from({ length: 40 }, (_, symbol) => 2 ** symbol));
  const symbols = Uint16Array.from({ length: 500 }, () => random.below(40));
  for (let end = 0; end < symbols.length; end += 37) {
    const [quick, plain] = [0, 0].map(() => new Sink(codedBytes(symbols, 0, end, code)));
    quick.writeSymbols(symbols, 0, end, code);
    for (const s of symbols.subarray(0, end)) plain.write(code.codes[s], code.lengths[s]);
    assertEquals(quick.bytes, plain.bytes);
  }
});

Deno.test("a sample has its share of every tenth of the input, and of the large values", () => {
  const random = new Random(3);
  const scratch = new Scratch(0, undefined);
  const writer = new CorpusWriter(scratch);
  for (let i = 0; i < 20_000; i++) {
    const value = random.bytes(i % 50 ? 100 : 5000);
    writer.add(utf8(`${i}`.padStart(5, "0")), 5, 0, 7, value, 0, value.length);
  }
  // As if it were ten times the size of a sample.
  const sample = runSync(sampleOf({ ...writer.finish(), tokens: 10 * 2 ** 23 }, scratch));
  const tenths = Array(10).fill(0);
  for (const { records } of sample.segments) {
    for (const entry = new RecordReader().open(scratch.get(records)); entry.at < records.length;) {
      entry.read();
      tenths[Math.floor(Number(String.fromCharCode(...entry.key.subarray(0, 5))) / 2000)]++;
    }
  }
  assert(tenths.every((count) => count > 150 && count < 250), `${tenths}`);
  const largeBytes = sample.groups.reduce((sum, { bytes }) => sum + bytes.length, 0);
  assert(Math.abs(largeBytes - 200_000) < 5000, `${largeBytes}`);
});

Deno.test("an input too large to train on whole is whole, with bytes that its sample lacks", () => {
  const random = new Random(4);
  const texts = Array.from({ length: 4 }, () => random.text(250, "abcdefgh").repeat(4));
  const pairs = Array.from({ length: 17_500 }, (_, i) => [`${i}`, random.pick(texts)]);
  for (let i = 1; i < 120; i++) pairs[i * 140][1] = String.fromCharCode(i);
  const file = encode(pairs, { format: "dense" });
  const dict = Dict.open(file);
  dict.validate();
  assertEquals(dict.size, pairs.length);
  for (const [key, value] of pairs) assert(dict.get(key) === value, key);
  assert(file.length < 20 * pairs.length, `${file.length} bytes`);
});
