import { assert, assertEquals, assertThrows } from "@std/assert";
import { Dict, encode, encodeJson, JsonDocument } from "../../mod.ts";
import { MORE, run, storeOf } from "../../core/internal.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { parseColumns, parseKey, parseWhere, TableReader } from "../../table/internal.ts";
import { encodeTable, Table, TriePackError } from "../../table/mod.ts";

const ROWS = [
  { id: 100, name: "Bamberg", country: "DE", size: 7, tags: ["old", 1], at: { zip: "96047" } },
  { id: 9, name: "ΟΔΟΣ", country: "GR", size: 2.5, tags: [], "a<b": true, "x,y": "007" },
  { id: 20, name: "Bergen", country: "NO", size: null, at: { zip: 5003 } },
  { id: 31, name: "Berlin", country: "DE", size: 36, tags: ["big", "old"] },
];
const BYTES = encodeTable(ROWS, { key: "id", indexes: ["name", ["country", "-size"], "tags"] });
const table = Table.open(BYTES);
const reader = run(TableReader.open(storeOf(table)));
const ids = (query) => Array.from(table.find(query), ({ id }) => id);

Deno.test("a table describes itself", () => {
  assertEquals([table.size, table.key, table.info.keys], [4, "id", 4]);
  assertEquals(table.indexes, ["name", ["country", "-size"], "tags"]);
  const { name, types, rows } = table.info.columns[3];
  assertEquals({ name, types, rows }, { name: "size", types: ["null", "number"], rows: 4 });
  assertEquals(table.info.sections.reduce((sum, { bytes }) => sum + bytes, 0), BYTES.length);
});

Deno.test("a key must have the type of the table's keys", () => {
  assertEquals([table.get(9n)?.id, table.has(9.5), table.has(2n ** 70n)], [9, false, false]);
  assertEquals([table.at(-1).id, table.at(4), table.at(-5)], [100, undefined, undefined]);
  assertThrows(() => table.get("9"), TypeError, 'expected a number, as column "id" has');
  assertThrows(() => Table.open(encodeTable(ROWS, { key: "name" })).has(9), TypeError, "a string");
  assertThrows(() => Table.open(encodeTable(ROWS)).get(9), TypeError, "the table has none");
});

Deno.test("a condition that is undefined asks for nothing, and case can be ignored", () => {
  assertEquals(ids({ where: { country: undefined, size: { gte: 7, lt: undefined } } }), [31, 100]);
  assertEquals(ids({ where: { name: { prefix: "οδοσ", ignoreCase: true } } }), [9]);
});

Deno.test("a row that is changed leaves the table as it was", () => {
  table.get(100).tags.push("new");
  assertEquals(table.get(100), ROWS[0]);
});

Deno.test("a column may be called where, or by a number", () => {
  const odd = Table.open(encodeTable([{ where: "here", 2020: 5 }, { where: "there" }]));
  assertEquals([...odd.find({ where: { where: { prefix: "h" } }, select: [2020] })], [{ 2020: 5 }]);
});

Deno.test("a list of values may be far longer than the table", () => {
  const many = Array.from({ length: 150_000 }, (_, i) => i % 50);
  assertEquals(ids({ where: { id: { in: many }, size: { in: many } } }), [31]);
});

Deno.test("iterators and lookups that take turns do not disturb one another", () => {
  const rows = Array.from({ length: 500 }, (_, i) => ({ id: `k${i}`, a: i % 7, text: `${i}.` }));
  const large = Table.open(encodeTable(rows, { key: "id", indexes: ["a"] }));
  const queries = [{}, { orderBy: "-a" }, { where: { text: { contains: "." } }, orderBy: "-id" }];
  const expected = queries.map((query) => [...large.find(query)]);
  const iterators = queries.map((query) => large.find(query));
  for (const [i, row] of rows.entries()) {
    for (const [which, iterator] of iterators.entries()) {
      assertEquals([iterator.next().value, large.get(row.id)], [expected[which][i], row]);
    }
  }
});

Deno.test("a bad query throws at once, and offers the nearest name", () => {
  for (
    const [query, kind, message] of [
      [{ where: { contry: "DE" } }, RangeError, 'no row has it; did you mean "country"?'],
      [{ orderBy: ["-sixe"] }, RangeError, 'did you mean "size"?'],
      [{ select: ["zzz"] }, RangeError, 'the rows have "id", "name"'],
      [{ where: { "at.zap": 1 } }, RangeError, 'did you mean "at.zip"?'],
      [{ where: { "name.first": 1 } }, RangeError, "no row has it"],
      [{ select: ["at.zip"] }, RangeError, "only whole columns"],
      [{ where: { size: { gtt: 1 } } }, RangeError, 'operator "gtt" on "size": did you mean gt'],
      [{ where: { at: { zip: 1 } } }, RangeError, "a nested field is named with a dot"],
      [{ where: { name: { in: ["a"], ignoreCase: true } } }, RangeError, "prefix or contains"],
      [{ country: "DE" }, RangeError, 'Cannot use "country" in a query'],
      [{ limit: -1 }, RangeError, "Cannot use limit"],
      [{ where: { name: ["a"] } }, TypeError, "{ in: [...] }"],
      [{ where: { name: /a/ } }, TypeError, "RegExp"],
      [{ where: { size: { gt: NaN } } }, TypeError, "got NaN"],
      [{ where: { name: { gt: new Date(0) } } }, TypeError, "expected its toJSON()"],
      [{ where: { where: { size: 7 } } }, RangeError, "a query as conditions"],
      [{ where: "size>1" }, TypeError, "Cannot use where"],
    ]
  ) assertThrows(() => table.find(query), kind, message);
});

Deno.test("explain names the index, and says whether rows are scanned or sorted", () => {
  const compound = ["country", "-size"];
  for (
    const [query, index, scans, sorts] of [
      [{}, undefined, false, false],
      [{ where: { id: { gt: 10 } }, orderBy: "-id" }, "id", false, false],
      [{ where: { name: { prefix: "Ber" } }, orderBy: "-name" }, "name", false, false],
      [{ where: { country: "DE", size: { gt: 1 } }, orderBy: "size" }, compound, false, false],
      [{ where: { country: "DE" }, orderBy: ["-size", "id"] }, compound, false, false],
      [{ where: { country: "DE" }, orderBy: "name" }, compound, false, true],
      [{ where: { country: "DE", name: "Berlin" } }, "name", true, false],
      [{ where: { tags: { has: "old" } } }, "tags", false, false],
      [{ where: { name: { contains: "er" } } }, undefined, true, false],
      [{ orderBy: "size" }, undefined, false, true],
    ]
  ) assertEquals(table.explain(query), { index, scans, sorts }, JSON.stringify(query));
});

Deno.test("where an index serves the whole query, a count or an offset takes a few steps", () => {
  const rows = Array.from({ length: 20_000 }, (_, id) => ({ id, a: id % 2, b: id % 1000 }));
  const store = storeOf(Table.open(encodeTable(rows, { key: "id", indexes: [["a", "-b"]] })));
  const large = run(TableReader.open(store));
  const steps = (task) => {
    let count = 1;
    while (task() === MORE) count++;
    return count;
  };
  assert(steps(large.count({ a: 1, b: { gte: 10 } })) < 12);
  for (const orderBy of ["b", "-b"]) {
    assert(steps(large.find({ where: { a: 1 }, orderBy, offset: 9000, limit: 1 })) < 12);
  }
  assert(steps(large.count({ b: 3 })) > 100);
  assertThrows(() => run(large.find({ orderBy: "b" }, 10_000)), TriePackError, "would hold over");
});

Deno.test("a condition in text is read by its column's type", () => {
  for (
    const [conditions, expected] of [
      [["country=DE", "country=NO"], [20, 31, 100]],
      [["country!=DE", "country!=NO"], [9]],
      [["size >= 7", "size<+36"], [100]],
      [["size=007", "size=-00"], [100]],
      [["size=null"], [20]],
      [["size>.5", "size<=0.25e1"], [9]],
      [['name^="Ber"', "name*=l"], [31]],
      [["tags~=1"], [100]],
      [["tags~=old", "tags~=big"], [31]],
      [["at.zip=96047", "at.zip=5003"], [20, 100]],
      [['at.zip="5003"'], []],
      [["a<b=TRUE"], [9]],
      [['"a<b" = true', "x,y=007"], [9]],
      [[["name", "=", "Berlin"]], [31]],
    ]
  ) assertEquals(ids({ where: parseWhere(reader, conditions) }), expected, `${conditions}`);
  assertEquals(ids({ where: parseWhere(reader, ["name*=BERG"], { ignoreCase: true }) }), [20, 100]);
  assertEquals(parseColumns(reader, "-x,y, name"), ["-x,y", "name"]);
  assertEquals([parseKey(reader, "9"), parseKey(reader, "9007199254740993")], [9, 2n ** 53n + 1n]);
  for (
    const [condition, message] of [
      ["country", "expected a column, an operator and a value"],
      ["country==DE", "operator =="],
      ["size<>1", "operator <>"],
      ["size>1,000", "its cells are of type null or number"],
      [`size=${"0".repeat(1e6)}x`, "its cells are of type null or number"],
      ["tags=old", "~= asks for an item"],
      ["name~=B", "it tests arrays"],
      ["id^=1", "it tests strings"],
      ["sise=1", 'did you mean "size"'],
    ]
  ) assertThrows(() => parseWhere(reader, [condition]), RangeError, message);
});

Deno.test("null is a word in a column where every row has a string", () => {
  const rows = [{ all: "null", some: "null" }, { all: "x" }];
  const words = Table.open(encodeTable(rows));
  const where = (text) => parseWhere(run(TableReader.open(storeOf(words))), [text]);
  assertEquals([...words.find({ where: where("all=null") })], [rows[0]]);
  assertEquals([...words.find({ where: where("some=null") })], [rows[1]]);
});

Deno.test("a path, a URL or a promise in place of a file's bytes gets advice", () => {
  assertThrows(() => Table.open("cities.trp"), TypeError, "a remote reader");
  assertThrows(() => Table.open(new URL("file:///a.trp")), TypeError, "openFile takes a path");
  assertThrows(() => Table.open(Promise.resolve(BYTES)), TypeError, "await");
});

Deno.test("a class that cannot open a file names the one that can", () => {
  for (
    const [open, name] of [
      [() => Dict.open(BYTES), "with Table"],
      [() => JsonDocument.open(BYTES), "with Table"],
      [() => Suggester.open(BYTES), "with Table"],
      [() => Table.open(encode({ a: 1 })), "with Dict or JsonDocument"],
      [() => Table.open(encodeJson(ROWS, { format: "dense" })), "with Dict or JsonDocument"],
      [() => Table.open(encodeSuggestions([{ text: "a" }])), "with Suggester"],
    ]
  ) assertEquals(assertThrows(open, TriePackError, name).code, "BAD_MAGIC");
});

Deno.test("a changed byte is found by the checksums, at once or when its page is read", () => {
  const rows = Array.from({ length: 5000 }, (_, i) => ({ n: i * 2654435761 % 1e9 }));
  const bytes = encodeTable(rows);
  bytes[bytes.length - 10] ^= 1;
  assertThrows(() => Table.open(bytes), TriePackError, "checksum");
  const lazy = Table.open(bytes, { verify: "lazy" });
  assertEquals(lazy.at(0), rows[0]);
  assertThrows(() => lazy.at(-1), TriePackError, "checksum");
});
