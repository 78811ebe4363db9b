import { assert, assertEquals, assertThrows } from "@std/assert";
import { Dict, encodeKeys } from "../../core/mod.ts";
import { run } from "../../core/task.ts";
import { matchJson, searcherOf } from "../../suggest/handle.ts";
import { encodeSuggestions, Suggester, TriePackError } from "../../suggest/mod.ts";
import { encodeTable } from "../../table/mod.ts";
import { textsOf } from "./support.ts";

const open = (items, options?) => Suggester.open(encodeSuggestions(items, options));
const weighted = (weights) => Object.entries(weights).map(([text, weight]) => ({ text, weight }));

const CITIES = [
  { text: "New York City", weight: 8_175_133, aliases: ["NYC", "Big Apple"], data: "US" },
  { text: "York", weight: 153_717, data: "GB" },
  { text: "York", weight: 43_992, data: "US" },
  { text: "Yorkton", weight: 15_172, data: "CA" },
  { text: "Yokohama", weight: 3_574_443, data: "JP" },
  { text: "Walla Walla", weight: 32_237, aliases: ["Walla"] },
];

Deno.test("the order is typos, then an equal text, then weight, and a repeated text stays", () => {
  assertEquals(open(CITIES).suggest("york"), [
    { text: "York", weight: 153_717, data: "GB", distance: 0 },
    { text: "York", weight: 43_992, data: "US", distance: 0 },
    { text: "New York City", weight: 8_175_133, data: "US", distance: 0 },
    { text: "Yorkton", weight: 15_172, data: "CA", distance: 0 },
    { text: "Yokohama", weight: 3_574_443, data: "JP", distance: 1 },
  ]);
});

Deno.test("ties go by code point, and then by the order given", () => {
  const items = ["😀", "\uffee", "b", "B", "b"].map((text, data) => ({ text, data }));
  assertEquals(open(items).suggest("").map(({ data }) => data), [3, 2, 4, 1, 0]);
});

Deno.test("an alias or a later word finds an item, once", () => {
  const cities = open(CITIES);
  for (const query of ["york c", "nyc", "big a", "apple", "CITY"]) {
    assertEquals(textsOf(cities.suggest(query, { typos: 0 })), ["New York City"]);
  }
  assertEquals(textsOf(cities.suggest("wal")), ["Walla Walla"]);
  assertEquals(textsOf(cities.correct("nyk", { typos: 1 })), ["New York City"]);
  assertEquals(cities.correct("city", { typos: 0 }), []);
});

Deno.test("without words only a start matches, and without fold only the same characters", () => {
  assertEquals(open(CITIES, { words: false }).suggest("cit"), []);
  const exact = open(CITIES, { fold: false });
  assertEquals([textsOf(exact.suggest("Cit")), exact.suggest("cit")], [["New York City"], []]);
  assertEquals(exact.suggest("York\0", { typos: 0 }), []);
});

Deno.test("auto allows no typo below 4 characters, one below 8, and then two", () => {
  const letters = open([{ text: "abcdefghij" }, { text: "😀😀😀😀" }]);
  const distanceOf = (query) => letters.suggest(query)[0]?.distance;
  assertEquals(
    ["abx", "😀😀x", "bacd", "xxcd", "xxcdefg", "xxcdefgh", "xxxdefghij"].map(distanceOf),
    [undefined, undefined, 1, undefined, undefined, 2, undefined],
  );
});

Deno.test("correct counts a swap as one typo, and allows two", () => {
  const words = open(weighted({ that: 3400, tat: 2, taut: 1, the: 23_000, thatch: 1, to: 12_000 }));
  assertEquals(textsOf(words.correct("taht")), ["that", "tat", "taut", "the"]);
});

Deno.test("a weight comes back as it was given", () => {
  const weights = [Number.MAX_VALUE, 1e21, 2 ** 53 + 2, 1e15, 0.1 + 0.2, 5e-324, -0, -1e-7, -3];
  for (const text of ["plain", "Spelled"]) {
    const found = open(weights.map((weight) => ({ text, weight }))).suggest("");
    assert(found.every(({ weight }, i) => Object.is(weight, weights[i])));
    assertEquals(found.length, weights.length);
  }
});

Deno.test("data of any kind and size comes back afresh, and equal long data is stored once", () => {
  const long = { text: "long ".repeat(1000) };
  const all = [null, false, 0, "", "#1", "\ud800", [], { a: [1.5] }, long, long, undefined];
  const file = encodeSuggestions(all.map((data) => ({ text: "a", data })));
  const suggester = Suggester.open(file);
  suggester.suggest("a")[7].data.a.pop();
  assertEquals(suggester.suggest("a", { limit: 99 }).map(({ data }) => data), all);
  assertEquals(Dict.open(file).size, all.length + 1);
});

Deno.test("a search can be run as a task that gives JSON text", () => {
  const { task } = searcherOf(open([...CITIES, { text: 'Wa"', weight: -0 }]))("suggest", "wa");
  assertEquals(run(task).map(matchJson), [
    '{"text":"Wa\\"","weight":-0,"distance":0}',
    '{"text":"Walla Walla","weight":32237,"distance":0}',
  ]);
});

Deno.test("the order of items that differ does not change the file, and progress ends at 1", () => {
  const reports = [];
  const file = encodeSuggestions(CITIES.toReversed(), { onProgress: (done) => reports.push(done) });
  assertEquals(file, encodeSuggestions(new Set(CITIES)));
  assertEquals([reports, reports.at(-1)], [reports.toSorted((a, b) => a - b), 1]);
});

Deno.test("a bad item is an error that names it", () => {
  const cycle = {};
  cycle.self = cycle;
  for (
    const [item, Kind, message, options] of [
      ["York", TypeError, "it is a string, expected an object with a text"],
      [null, TypeError, "it is null"],
      [{ name: "York" }, TypeError, "it has no text"],
      [{ text: "" }, TypeError, "it has no text"],
      [{ text: 7 }, TypeError, "its text is 7, expected a string"],
      [{ text: "\ud800" }, TriePackError, "its text holds a lone surrogate"],
      [{ text: "a\0" }, RangeError, "its text holds U+0000", { fold: false }],
      [{ text: "a ".repeat(3000) }, TriePackError, "its text has 5999 characters"],
      [{ text: "a", weight: NaN }, RangeError, "its weight is NaN, expected a finite number"],
      [{ text: "a", weight: -Infinity }, RangeError, "its weight is -Infinity"],
      [{ text: "a", weight: "5" }, TypeError, "its weight is a string"],
      [{ text: "a", weight: null }, TypeError, "its weight is null"],
      [{ text: "a", aliases: "b" }, TypeError, "its aliases are a string, expected an array"],
      [{ text: "a", aliases: [null] }, TypeError, "its alias is null"],
      [{ text: "a", data: 1n }, TypeError, "its data is not JSON"],
      [{ text: "a", data: cycle }, TypeError, "its data is not JSON"],
      [{ text: "a", data: () => {} }, TypeError, "its data is a function"],
    ]
  ) {
    const encode = () => encodeSuggestions([...CITIES, item], options);
    assertThrows(encode, Kind, `Cannot encode item 6: ${message}`);
  }
  assertEquals(open([{ text: "a ".repeat(3000) }], { words: false }).size, 1);
});

Deno.test("bad arguments are refused", () => {
  const cities = open(CITIES);
  assertThrows(() => encodeSuggestions({ York: 1 }), TypeError, "Cannot use items");
  assertThrows(() => encodeSuggestions([], { fold: "no" }), TypeError, "Cannot use fold");
  assertThrows(() => cities.suggest(), TypeError, "Cannot use query");
  assertThrows(() => cities.suggest("a", 5), TypeError, "Cannot use options");
  assertThrows(() => cities.suggest("a", { limit: -1 }), RangeError, "Cannot use limit");
  assertThrows(() => cities.correct("a", { typos: 3 }), RangeError, '"auto", 0, 1 or 2');
  assertThrows(() => cities.correct("a", { typos: "1" }), TypeError, '"auto", 0, 1 or 2');
});

Deno.test("a file with no suggestions is refused, with the way to write one", () => {
  for (const format of ["classic", "dense"]) {
    const open = () => Suggester.open(encodeKeys(["a"], { format }));
    assertEquals(assertThrows(open, TriePackError, "trp encode --suggest").code, "BAD_MAGIC");
  }
});

Deno.test("a table is refused, with the class that opens it", () => {
  const open = () => Suggester.open(encodeTable([{ text: "a" }]));
  assertThrows(open, TriePackError, "it holds a table; open it with Table");
});
