import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { isDeepStrictEqual } from "node:util";
import { encodeJson } from "../../json/mod.ts";
import { cellText, parseCell } from "../../table/internal.ts";
import { encodeTable, encodeTableStream, Table, TriePackError } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { randomTable } from "./generate.ts";

const back = (rows, options) => [...Table.open(encodeTable(rows, options))];
const collect = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

function memorySpill() {
  const bytes = new Uint8Array(1 << 26);
  return {
    writes: 0,
    read: (into, { at }) => (into.set(bytes.subarray(at, at + into.length)), into.length),
    write(from, { at }) {
      this.writes++;
      bytes.set(from, at);
      return from.length;
    },
  };
}

Deno.test("values are read as encodeJson reads them", () => {
  const row = {
    date: new Date(0),
    boxed: Object("text"),
    gone: undefined,
    small: 5n,
    list: [undefined, { gone: undefined, wide: 2n ** 64n, float: 2 ** 64 }],
  };
  assertEquals(back([row, { toJSON: () => ({ small: 6 }) }]), [
    {
      date: "1970-01-01T00:00:00.000Z",
      boxed: "text",
      small: 5,
      list: [null, { wide: 2n ** 64n, float: 2 ** 64 }],
    },
    { small: 6 },
  ]);
});

Deno.test("a nested bigint is exact beside any string, however many escapes that has", () => {
  const texts = ['"', "\\", '\\"1', ":12345678901234567890", "\n".repeat(5e6)];
  const cell = texts.flatMap((text) => [text, 2n ** 70n]);
  assert(isDeepStrictEqual(parseCell(cellText(cell)), cell));
  const rows = [{ cell: cell.slice(0, -2) }];
  assertEquals(back(rows), rows);
});

Deno.test("the deepest row can be written as text, and a deeper one is damage", () => {
  const nested = (depth) => `{"a":${"[".repeat(depth)}${"]".repeat(depth)}}`;
  assertEquals(cellText(back([JSON.parse(nested(999))])[0]), nested(999));
  assertThrows(() => cellText(parseCell(nested(50_000))), TriePackError, "nests over 1000");
});

Deno.test("fields come back in the order in which their columns first appeared", () => {
  const table = Table.open(
    encodeTable([{ b: 1, id: "y" }, { a: 1, id: "x", b: 2 }], { key: "id" }),
  );
  assertEquals(table.columns, ["b", "id", "a"]);
  assertEquals(Object.keys(table.at(0)), ["b", "id", "a"]);
});

Deno.test("any text names a column, and none changes a row's prototype", () => {
  const row = JSON.parse('{"__proto__":{"x":1},"":2,"-a":3,"a.b":4,"constructor":5,"\\ud800":6}');
  const table = Table.open(
    encodeTable([row, {}], { indexes: ["-a", "--a", "a.b", "__proto__.x"] }),
  );
  assertEquals(JSON.stringify([...table]), JSON.stringify([row, {}]));
  assertEquals(Object.getPrototypeOf(table.at(0)), Object.prototype);
  assertEquals(table.count({ "a.b": 4, "__proto__.x": 1, "": 2 }), 1);
  assertEquals([...table.find({ orderBy: "-a", select: [""] })], [{}, { "": 2 }]);
  assertEquals([...table.find({ orderBy: "--a", select: [""] })], [{ "": 2 }, {}]);
});

Deno.test("an empty table keeps its key and indexes, and answers any query with nothing", () => {
  const table = Table.open(encodeTable([], { key: "id", indexes: [["a", "-b"]] }));
  table.validate();
  assertEquals([table.size, table.key, table.indexes], [0, "id", [["a", "-b"]]]);
  assertEquals([table.get(1), table.get("1"), table.at(0)], [undefined, undefined, undefined]);
  for (const empty of [table, Table.open(encodeTable([]))]) {
    assertEquals([...empty.find({ where: { x: 1, "a.c": { gt: 1 } }, orderBy: "-y" })], []);
    assertEquals([empty.count({ x: { contains: "a" } }), empty.countBy("x")], [0, []]);
  }
});

Deno.test("a bad row is named, with its cause", () => {
  const cycle = { a: [] };
  cycle.a.push(cycle);
  for (
    const [rows, message, options = { key: "id" }] of [
      [[{}, [1]], "row 2 is an array, expected an object", {}],
      [[null], "row 1 is null, expected an object", {}],
      [[new Map()], "row 1 is an instance of Map", {}],
      [[{ a: { b: [NaN] } }], "row 1 has NaN, which JSON cannot hold, at a.b[0]", {}],
      [[{ a: () => 1 }], "a function, which JSON cannot hold, at a", {}],
      [[{ c: cycle }], "a cycle", {}],
      [[{ id: 1 }, { ID: 2 }], 'row 2 has no key "id": did you mean "ID"?'],
      [[{ name: "a" }], 'row 1 has no key "id": its fields are ["name"]'],
      [[{ id: undefined }], 'row 1 has no key "id": it is undefined'],
      [[{ at: { id: 1 } }], "a key is a whole column, not a path", { key: "at.id" }],
      [[{ id: null }], 'row 1 has no key "id": it is null'],
      [[{ id: 1.5 }], 'has the key 1.5 in column "id", expected a string or an integer'],
      [[{ id: 1 }, { id: "2" }], 'has the key "2" in column "id", expected an integer'],
      [[{ id: 7 }, { id: 1 }, { id: 7n }], 'rows 1 and 3 have the same key, 7 in column "id"'],
      [[{ id: 1e21 }, { id: 10n ** 21n }], "rows 1 and 2 have the same key"],
      [[{ id: "a" }, { id: "a" }], 'rows 1 and 2 have the same key, "a"'],
    ]
  ) assertThrows(() => encodeTable(rows, options), TypeError, message);
});

Deno.test("bad options are refused", () => {
  const rows = [{ name: "a", at: { city: "b" } }];
  assertThrows(() => encodeTable({ a: {} }), TypeError, "expected an array or other iterable");
  for (const encode of [encodeTable, encodeTableStream]) {
    assertThrows(() => encode(rows, { index: ["name"] }), TypeError, "did you mean indexes?");
    assertThrows(() => encode(rows, { format: "dense" }), TypeError, "expected one of key, ");
  }
  assertThrows(() => encodeTable(rows, { key: 1 }), TypeError, "Cannot use key");
  assertThrows(() => encodeTable(rows, { indexes: "name" }), TypeError, "expected an array");
  assertThrows(() => encodeTable(rows, { indexes: [[]] }), RangeError, "lists no column");
  assertThrows(() => encodeTable(rows, { indexes: ["nmae"] }), RangeError, 'did you mean "name"');
  assertThrows(() => encodeTable(rows, { indexes: ["at.town"] }), RangeError, '"at.town": no row');
  assertThrows(() => encodeTable(rows, { indexes: ["at.cty"] }), RangeError, 'mean "at.city"?');
  assertThrows(() => encodeTable(ReadableStream.from(rows)), TypeError, "only encodeTableStream");
});

Deno.test("each limit is stated by its error", () => {
  const names = (count) => Array.from({ length: count }, (_, i) => `c${i}`);
  const wide = (count) => Object.fromEntries(names(count).map((name) => [name, 1]));
  const doubled = (value, times) =>
    times === 0 ? value : doubled({ a: value, b: value }, times - 1);
  for (
    const [rows, options, message] of [
      [[wide(32_769)], {}, "too many columns, and the limit is 32768"],
      [[wide(65)], { indexes: names(65) }, "65 indexes, and the limit is 64"],
      [[wide(17)], { indexes: [names(17)] }, "17 columns, and the limit is 16"],
      [[{ a: "x".repeat(32 << 20) }], {}, 'row 1 is too large at column "a"'],
      [[{ a: "x".repeat(2 ** 28) }], {}, 'row 1 is too large at column "a"'],
      [[{ a: new Array(2 ** 31) }], {}, 'row 1 is too large at column "a"'],
      [[{ a: doubled("x".repeat(1e5), 40) }], {}, 'row 1 is too large at column "a"'],
      [[{ ["x".repeat(2 ** 24 + 1)]: 1 }], {}, "the names of its columns are too long"],
      [[{ a: "x".repeat(1e6) }], { key: "a" }, "the key of row 1 has"],
      [[{ a: "x".repeat(1e6) }], { indexes: ["a"] }, 'bytes in the index "a"'],
      [[{ a: JSON.parse("[".repeat(1000) + "]".repeat(1000)) }], {}, "nests too deep"],
    ]
  ) {
    assertEquals(
      assertThrows(() => encodeTable(rows, options), TriePackError, message).code,
      "LIMIT",
    );
  }
  assertEquals(back([wide(32_768), { c32767: 2 }]), [wide(32_768), { c32767: 2 }]);
});

Deno.test("rows that hardly share a name are sent to a document, before all are read", () => {
  let taken = 0;
  function* rows() {
    while (true) yield { id: taken, [`field${taken++}`]: 1 };
  }
  assertThrows(() => encodeTable(rows()), TriePackError, "belong in a JSON document");
  assert(taken < 5000);
});

Deno.test("a sparse table grows with its cells, and not as rows times columns", () => {
  const rows = Array.from({ length: 8000 }, (_, i) => ({ [`c${i % 2000}`]: i % 7 }));
  assert(encodeTable(rows).length < 2000 * 20 + 8000 * 3);
  assertEquals(back(rows), rows);
});

Deno.test("regular rows take less room than they do as a document", () => {
  const random = new Random(1);
  const rows = Array.from({ length: 3000 }, (_, i) => ({
    id: 5 * i + random.below(5),
    path: `docs/page-${1000 + i}`,
    price: `${random.below(9999) / 100}`,
    colour: random.pick(["red", "green", "blue"]),
  }));
  assert(encodeTable(rows).length < 0.8 * encodeJson(rows, { format: "dense" }).length);
});

Deno.test("long texts, and keys beyond the first fence, come back", () => {
  const random = new Random(2);
  const long = [{ text: random.text(70_000, ["ab", "😀", " "]) }, { text: "" }, { text: "z" }];
  assertEquals(back(long), long);
  const rows = Array.from({ length: 40_000 }, (_, i) => ({ id: 3 * i - 100, odd: i % 2 === 1 }));
  const table = Table.open(encodeTable(rows, { key: "id", indexes: ["odd"] }));
  table.validate();
  for (const i of [0, 16_383, 16_384, 32_768, 39_999]) {
    assertEquals([table.get(rows[i].id), table.has(rows[i].id + 1)], [rows[i], false]);
  }
  assertEquals([...table.find({ orderBy: "-odd", offset: 19_999, limit: 2 })], [
    rows.at(-1),
    rows[0],
  ]);
});

Deno.test("a stream has the same bytes, whatever its memory", async () => {
  let writes = 0;
  for (let seed = 0; seed < 8; seed++) {
    const { rows, key, indexes } = randomTable(new Random(seed), 600);
    const spill = memorySpill();
    const fractions = [];
    const onProgress = (fraction) => fractions.push(fraction);
    const options = { key, indexes, memory: 1 << 15, spill, onProgress };
    const bytes = await collect(encodeTableStream(ReadableStream.from(rows), options));
    assertEquals(bytes, encodeTable(rows, { key, indexes }));
    assertEquals(fractions, fractions.toSorted((a, b) => a - b));
    assertEquals(fractions.at(-1), 1);
    writes += spill.writes;
  }
  assert(writes > 0);
});

Deno.test("a stream with a bad row gives no byte", async () => {
  const reader = encodeTableStream([{ id: 1 }, { id: 1 }], { key: "id" }).getReader();
  await assertRejects(() => reader.read(), TypeError, "have the same key");
  assertThrows(() => encodeTableStream(5), TypeError, "iterable of rows");
});

Deno.test("a long array under an index is validated without spelling it for each item", () => {
  const rows = [{ list: Array.from({ length: 30_000 }, (_, i) => i) }, { list: [7, 7] }];
  const table = Table.open(encodeTable(rows, { indexes: ["list"] }));
  table.validate();
  assertEquals([7, 29_999, 30_000].map((has) => table.count({ list: { has } })), [2, 1, 0]);
});
