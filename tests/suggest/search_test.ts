import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { iterate, MORE, storeOf } from "../../core/internal.ts";
import { createHandler, RemoteSuggester } from "../../edge/mod.ts";
import { searcherOf } from "../../suggest/handle.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { CountingSource } from "../support/counting_source.ts";
import { Random } from "../support/random.ts";
import { encodeWith } from "./encode_with.ts";
import { textsOf } from "./support.ts";

/** The items are in falling order of weight. */
const itemsOf = (texts) => texts.map((text, i) => ({ text, weight: -i }));
const open = (texts, folding = 2) =>
  Suggester.open(encodeWith(itemsOf(texts), { folding, words: true }));
const marked = ({ text, matches }) =>
  matches.reduceRight(
    (t, [from, to]) => `${t.slice(0, from)}[${t.slice(from, to)}]${t.slice(to)}`,
    text,
  );

Deno.test("the order is typos, an equal text, the words as a phrase, and then weight", () => {
  const texts = ["Yolk New", "New Yolk", "York, New", "New Old York", "New York City", "New York"];
  for (const folding of [1, 2]) {
    const found = open(texts, folding).search("new york");
    assertEquals(textsOf(found), [5, 4, 2, 3, 1, 0].map((i) => texts[i]));
    assertEquals(found.map(({ distance }) => distance), [0, 0, 0, 0, 1, 1]);
  }
});

Deno.test("a word has typos by its length, and the query has at most two", () => {
  const suggester = open(["one three seventeen thirteen"]);
  const distanceOf = (query, typos?) => suggester.search(query, { typos })[0]?.distance;
  assertEquals(
    ["onx", "thxee", "txxee", "sxvxnteen", "thxee sxventeen", "thxee sxvxnteen"]
      .map((query) => distanceOf(query)),
    [undefined, 1, undefined, 2, 2, undefined],
  );
  assertEquals([distanceOf("thxee sxventeen", 1), distanceOf("onx", 2)], [undefined, undefined]);
  assertEquals([15, 16].map((n) => distanceOf(`${"one ".repeat(n)}thxee`)), [1, undefined]);
});

Deno.test("the words may come from the text and from different aliases", () => {
  const items = [{ text: "New York", aliases: ["Big Apple", "Gotham"] }, { text: "Big York" }];
  for (const folding of [0, 1, 2]) {
    const found = Suggester.open(encodeWith(items, { folding, words: true })).search("Go App York");
    assertEquals(found.map(marked), ["New [York]"]);
  }
});

Deno.test("without later words, search finds what begins a text or an alias", () => {
  const items = [{ text: "New York", aliases: ["Gotham"] }];
  const suggester = Suggester.open(encodeSuggestions(items, { words: false }));
  const counts = ["new yo", "goth new", "york new"].map((query) => suggester.search(query).length);
  assertEquals(counts, [1, 1, 0]);
});

Deno.test("matches are the places in the text as it was written", () => {
  for (
    const [query, expected, foldings = [1, 2]] of [
      ["grid css", "[CSS] [Grid] Layout"],
      ["Gr CSS", "[CSS]: ([Gr]id)", [0, 1, 2]],
      ["wal", "[Wal]la [Wal]la"],
      ["n new", "[New] [N]orcia"],
      ["yrok new", "[New] [York]shire"],
      ["york", "[York] Yolk"],
      ["strass", "[Straß]e"],
      ["pau sa", "[Sa\u0303]o  [Pau]lo"],
      ["𐐨 b", "😀 [𐐀]x [b]"],
      ["서", "[\u1109\u1165]\u110b\u116e\u11af"],
      ["koe", "[Kö]ln", [2]],
      ["usa", "[U.S.A].", [2]],
      ["req xml", "[XML]Http[Req]uest", [2]],
      ["手机", "苹果[手机]壳", [2]],
      ["서우", "[서울]역", [2]],
      ["", "all"],
    ]
  ) {
    for (const folding of foldings) {
      const suggester = open([expected.replace(/[[\]]/g, "")], folding);
      assertEquals(suggester.search(query).map(marked), [expected], `folding ${folding}`);
    }
  }
});

Deno.test("the filter is asked once about each item, best first, until the limit is met", () => {
  const items = Array.from({ length: 900 }, (_, data) => ({ text: "b a", weight: -data, data }));
  const asked = [];
  const filter = ({ data }) => asked.push(data) && data % 300 === 299;
  const found = Suggester.open(encodeSuggestions(items)).search("a b", { limit: 2, filter });
  assertEquals(found.map(({ data }) => data), [299, 599]);
  assertEquals(asked, [...Array(600).keys()]);
});

Deno.test("a bad filter is refused, and the error of one that throws is passed on", async () => {
  const file = encodeSuggestions([{ text: "a" }]);
  const search = () => Suggester.open(file).search("a", { filter: "en" });
  assertThrows(search, TypeError, "Cannot use filter");
  const remote = await RemoteSuggester.open(new Blob([file]));
  const filter = ({ data }) => data.lang;
  await assertRejects(() => remote.search("a", { filter }), TypeError, "lang");
});

Deno.test("an async filter and an unknown option are refused, since they would keep all", async () => {
  const file = encodeSuggestions([{ text: "a" }]);
  for (const suggester of [Suggester.open(file), await RemoteSuggester.open(new Blob([file]))]) {
    const search = (options) => async () => await suggester.search("a", options);
    await assertRejects(search({ filter: () => Promise.resolve(false) }), TypeError, "a promise");
    await assertRejects(search({ where: {} }), TypeError, '"where": expected limit, typos or');
    assertEquals(textsOf(await suggester.suggest("a", { where: {} })), ["a"]);
  }
});

Deno.test("a query may have any number of words", () => {
  const suggester = open(["wide world"]);
  const words = "world wide ".repeat(10_000);
  assertEquals(suggester.search(words).map(marked), ["[wide] [world]"]);
  assertEquals(suggester.search(`${words} web`), []);
});

Deno.test("the half space of Persian may be typed, left out, or typed as a space", () => {
  const suggester = open(["خرم\u200cآباد", "نجف آباد"]);
  for (const query of ["خرم\u200cآباد", "خرمآباد", "خرم آباد", "آباد خرم"]) {
    assertEquals(textsOf(suggester.search(query, { typos: 0 })), ["خرم\u200cآباد"]);
  }
  assertEquals(textsOf(suggester.suggest("نجف\u200cآباد", { typos: 0 })), ["نجف آباد"]);
});

Deno.test("a search within a cap on memory gives the start of its answer, and then LIMIT", () => {
  const short = Array.from({ length: 130 }, (_, i) => `a${i}`);
  const long = Array.from({ length: 100 }, (_, i) => `az${100 + i}`.padEnd(1000, "z"));
  const texts = [...short, ...long];
  const searcher = searcherOf(Suggester.open(encodeSuggestions(itemsOf(texts))));
  for (const kind of ["suggest", "search"]) {
    const found = [];
    const take = (maxHeld) => {
      for (const { text } of iterate(searcher(kind, "a", { limit: 999 }, maxHeld).scan)) {
        found.push(text);
      }
    };
    // There is room for the short texts and 20 long ones, at two bytes a character.
    assertEquals(assertThrows(() => take(41_000), Error, "over 41000 bytes").code, "LIMIT");
    assert(found.length > 140 && found.length <= 150, `${found.length} were found`);
    assertEquals(found, texts.slice(0, found.length));
    found.length = 0;
    take(201_000);
    assertEquals(found, texts);
  }
});

Deno.test("/suggest stops early rather than hold texts beyond its cap", async () => {
  // The short texts come first, but all the long ones are read before them.
  const long = Array.from({ length: 60 }, (_, i) => ({ text: `a${i}`.padEnd(4000, "z") }));
  const short = Array.from({ length: 40 }, (_, i) => ({ text: `b${i}`, weight: 40 - i }));
  const suggester = Suggester.open(encodeSuggestions([...long, ...short]));
  const handler = createHandler(suggester, { maxWork: 1000 });
  const answer = await (await handler(new Request("http://localhost/suggest?q=&limit=40"))).json();
  assert(answer.stoppedEarly && answer.entries.length > 0);
  assertEquals(textsOf(answer.entries), textsOf(short).slice(0, answer.entries.length));
});

let common;

/** Each item has two of four common words, in their order, and then a rare one. */
function commonWords() {
  const random = new Random(1);
  return common ??= encodeSuggestions(Array.from({ length: 30_000 }, () => ({
    text: `${random.pick(["san", "la"])} ${random.pick(["de", "el"])} x${
      random.text(9, "mnopqrst")
    }`,
    weight: random.below(1e9),
  })));
}

function stepsOf(file, query) {
  const { task } = searcherOf(Suggester.open(file))("search", query, { typos: 0 });
  let steps = 1;
  while (task() === MORE) steps++;
  assert(task().length > 0);
  return steps;
}

Deno.test("a common word is not read through, beside another or beside a rare one", () => {
  // A step reads at most 64 entries, so a pass over one common word takes 230.
  for (const query of ["de san", "xmnop san"]) {
    const steps = stepsOf(commonWords(), query);
    assert(steps < 200, `${query}: ${steps} steps`);
  }
});

Deno.test("a remote search without typos takes a few round trips", async () => {
  for (const query of ["de san", "xmnop san", "el xq la"]) {
    const source = new CountingSource(commonWords());
    const remote = await RemoteSuggester.open(source);
    source.take();
    const expected = Suggester.open(commonWords()).search(query, { typos: 0 });
    assertEquals(await remote.search(query, { typos: 0 }), expected);
    const { trips, bytes } = source.take();
    assert(trips <= 5 && bytes <= 512 << 10, `${query}: ${trips} trips, ${bytes} bytes`);
  }
});

Deno.test("a scan gives the same matches, and reads data only a little ahead of them", () => {
  const data = (i) => `${i % 2}`.repeat(400_000);
  const items = Array.from(
    { length: 40 },
    (_, i) => ({ text: `a${i}`, weight: -i, data: data(i) }),
  );
  const suggester = Suggester.open(encodeSuggestions(items));
  const start = () => searcherOf(suggester)("search", "a", { limit: 99 }).scan;
  assertEquals(textsOf([...iterate(start())]), textsOf(items));
  assert(suggester.search("a", { limit: 99 }).every((found, i) => found.data === data(i)));

  const { values } = storeOf(suggester);
  const toSlot = values.toSlot.bind(values);
  let longReads = 0;
  values.toSlot = (stored) => {
    const slot = toSlot(stored);
    if (slot.end - slot.start > 1000) longReads++;
    return slot;
  };
  iterate(start()).next();
  assertEquals(longReads, 3);
});
