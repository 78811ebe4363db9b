import { inspect } from "node:util";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { encodeJson, encodeJsonText, JsonDocument } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { placesIn, randomDocument, testBoth, textOf } from "./support.ts";

const PROBES = [
  "a",
  "0",
  "1",
  "01",
  "-1",
  "40",
  "length",
  "keys",
  "then",
  "__proto__",
  "constructor",
  "map",
];
const stringify = (value) => JSON.stringify(value, (_, v) => typeof v === "bigint" ? `${v}n` : v);
const viewOf = (text, format) => JsonDocument.open(encodeJsonText(text, { format })).view();

testBoth("a view behaves as the parsed value does", (format) => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const source = randomDocument(random);
    // The sorted text, parsed, has its names in the order that a sorted file must give.
    const root = seed % 2 ? source : JsonDocument.open(encodeJson(source)).get("");
    const doc = JsonDocument.open(
      encodeJson(source, { format, keyOrder: seed % 2 ? "source" : "sorted" }),
    );
    const view = doc.view();
    assertEquals(stringify(view), stringify(root));
    assertEquals(textOf(view, false), textOf(root, false));
    for (const [path, value] of random.shuffle([...placesIn(root)]).slice(0, 12)) {
      const part = path.reduce((parent, step) => parent[step], view);
      if (typeof value !== "object" || value === null) {
        assertEquals([part, doc.view(path)], [value, value]);
        continue;
      }
      const facts = (object) => {
        const names = [];
        for (const name in object) names.push(name);
        const probes = PROBES.map((
          name,
        ) => [name in object, Object.hasOwn(object, name), typeof object[name]]);
        const copy = Array.isArray(object) ? [...object] : { ...object };
        return [Array.isArray(object), names, Reflect.ownKeys(object), probes, stringify(copy)];
      };
      assertEquals(facts(part), facts(value));
      assertEquals(facts(doc.view(path)), facts(value));
      assertStrictEquals(Object.getPrototypeOf(part), Object.getPrototypeOf(value));
    }
  }
});

testBoth("array methods that do not mutate work on a view", (format) => {
  const text = '[3,{"n":1},[4,[5]],null,"x",6,7,8,9,10,11]';
  const uses = (list) => [
    list.map((item) => typeof item),
    list.filter(Number.isInteger).reduce((a, b) => a + b),
    [list.at(-1), list.indexOf(list[1]), list.includes(null), list.findLast((item) => item?.n).n],
    [
      list.slice(1, 3),
      list.concat(list),
      [0].concat(list),
      list.flat(2),
      list.toReversed(),
      list.with(0, 1),
    ],
    [
      list.join(),
      [...list.entries()],
      Array.from(list),
      Object.entries(list),
      list instanceof Array,
    ],
  ];
  assertEquals(stringify(uses(viewOf(text, format))), stringify(uses(JSON.parse(text))));
});

Deno.test("members named as the language's own are just members", async () => {
  const text = '{"__proto__":{"a":1},"keys":2,"length":3,"then":4,"toJSON":5}';
  const view = viewOf(text);
  assertEquals([view.__proto__.a, view.a, view.keys, view.length, view.then], [
    1,
    undefined,
    2,
    3,
    4,
  ]);
  assertStrictEquals(await view, view);
  assertEquals(JSON.stringify(view), text);
});

Deno.test("a write to a view throws, and names the place", () => {
  const view = viewOf('{"a":{"list":[2,1]}}');
  const { list } = view.a;
  const writes = [
    () => view.a.b = 1,
    () => delete view.a,
    () => Object.defineProperty(view, "b", { value: 1 }),
    () => Object.setPrototypeOf(view, null),
    () => Object.freeze(view),
    () => list.sort(),
    () => list.length = 0,
  ];
  for (const write of writes) assertThrows(write, TypeError, "read-only");
  assertThrows(() => list.push(3), TypeError, "set 2 in a.list");
  assertEquals(JSON.stringify(view), '{"a":{"list":[2,1]}}');
});

Deno.test("a view reads only what is used, and prints as its value", () => {
  const doc = JsonDocument.open(encodeJson({ long: Array(99).fill("text"), n: { a: [1] } }), {
    maxBytes: 50,
  });
  assertEquals([doc.view().long[98], doc.view("absent")], ["text", undefined]);
  assertEquals(inspect(doc.view().n), inspect({ a: [1] }));
  assert(
    JsonDocument.open(encode({ "a.b": Uint8Array.of(1) })).view()["a.b"] instanceof Uint8Array,
  );
});
