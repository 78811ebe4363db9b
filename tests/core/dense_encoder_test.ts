// The dense encoder's parts: each quick way against the plain one, and what only large inputs reach.

import { assert, assertEquals } from "@std/assert";
import { UncutParser } from "../../core/dense/encode/budget.ts";
import { CorpusWriter } from "../../core/dense/encode/corpus.ts";
import { countUses, Grammar } from "../../core/dense/encode/grammar.ts";
import { buildCode } from "../../core/dense/encode/huffman.ts";
import { buildMatcher, longestAt, START, step } from "../../core/dense/encode/matcher.ts";
import { mergePairs } from "../../core/dense/encode/merge.ts";
import { BARRIER, NO_GAIN, PairText } from "../../core/dense/encode/pair_text.ts";
import { compile, Parser } from "../../core/dense/encode/parser.ts";
import { mendPieces } from "../../core/dense/encode/pieces.ts";
import { prune } from "../../core/dense/encode/prune.ts";
import { finalCode, respell } from "../../core/dense/encode/respell.ts";
import { sampleOf } from "../../core/dense/encode/sample.ts";
import { codedBytes, Sink } from "../../core/dense/encode/sink.ts";
import { TOKEN_COUNT } from "../../core/dense/tokens.ts";
import { Dict, encode } from "../../core/mod.ts";
import { numbersBelow, ShortList } from "../../core/write/lists.ts";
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

/** The tokens that some symbols stand for. */
function spelling(grammar, symbols) {
  return [...symbols].flatMap((s) => s < TOKEN_COUNT ? [s] : spelling(grammar, grammar.partsOf(s)));
}

Deno.test("joining pairs in place, in any order, counts as rewriting the text does", () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const alphabet = random.pick([[1], [1, 1, 1, 2], [1, 2, 3], [1, 1, 2, 2, 3, BARRIER]]);
    let plain = Array.from({ length: random.below(700) }, () => random.pick(alphabet));
    const grammar = new Grammar();
    const text = new PairText(Int32Array.from(plain), grammar, Infinity);
    for (let turn = 0; turn < 200 && text.pairCount > 0; turn++) {
      const pair = random.below(text.pairCount);
      text.recount(pair);
      if (text.gainOf(pair) === NO_GAIN) continue;
      text.join(pair);
      const phrase = grammar.size - 1;
      const [first, second] = grammar.partsOf(phrase);
      assert(first !== BARRIER && second !== BARRIER && grammar.lengths.items[phrase] <= 255);
      plain = plain.reduce(
        (
          out,
          s,
        ) => (s === second && out.at(-1) === first ? out.splice(-1, 1, phrase) : out.push(s), out),
        [],
      );
    }
    const uses = countUses(plain.filter((symbol) => symbol !== BARRIER), grammar.size);
    assertEquals([...text.model().uses], [...uses], `seed ${seed}`);
  }
});

Deno.test("phrases that a parse hardly uses are dropped, and its pieces spell the same", () => {
  const random = new Random(5);
  const words = Array.from({ length: 200 }, () => random.text(2 + random.below(8), "abcdefgh"));
  const tokens = Uint16Array.from(utf8(random.text(5000, words)));
  const model = runSync(mergePairs(Int32Array.from(tokens), new Grammar(), () => {}));
  const { grammar, tables } = compile(prune(model));
  // A tenth of the text cannot pay for the phrases of the whole.
  const parsed = new ShortList(0);
  new Parser(tables).parse(tokens, 0, Math.floor(tokens.length / 10), parsed);
  const symbols = parsed.view();
  const final = finalCode({ grammar, uses: Float64Array.from(countUses(symbols, grammar.size)) });
  const pieces = respell({ symbols, bounds: Int32Array.of(0, 7, 7, symbols.length) }, final.code);
  assert(final.grammar.size < grammar.size);
  assert(pieces.symbols.every((symbol) => final.code.lengths[symbol] > 0));
  assertEquals(spelling(final.grammar, pieces.symbols), spelling(grammar, symbols));
  assertEquals(
    spelling(final.grammar, pieces.symbols.subarray(0, pieces.bounds[2])),
    spelling(grammar, symbols.subarray(0, 7)),
  );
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
  const uncut = new UncutParser(parser).parse({ tokens, bounds: Int32Array.of(0, tokens.length) });
  const { symbols, bounds } = mendPieces(tokens, pieces, parser, uncut);

  ends.forEach((end, i) => {
    const found = spelling(grammar, symbols.subarray(bounds[i], bounds[i + 1]));
    assertEquals(found, [...tokens.subarray(pieces.starts[i], end)]);
  });
  const afresh = new ShortList(0);
  ends.forEach((end, i) => parser.parse(tokens, pieces.starts[i], end, afresh));
  const ratio = parser.bitsOf(symbols) / parser.bitsOf(afresh.view());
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
  const sample = runSync(sampleOf(writer.finish(), 0.1, 4096, scratch));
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
