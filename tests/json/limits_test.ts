import { assert, assertEquals } from "@std/assert";
import { encode, TriePackError, type Value } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { toTask } from "../../core/coroutine.ts";
import { run, type Task } from "../../core/task.ts";
import { decodeJson, decodeJsonText, encodeJson, encodeJsonText } from "../../json/mod.ts";
import { JsonDocument } from "../../json/mod.ts";
import { Budget } from "../../json/read/budget.ts";
import { openReader } from "../../json/read/reader.ts";
import { rebuild } from "../../json/read/rebuild.ts";
import { diff } from "../../json/update/diff.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { assertFault, fileOfKeys, randomDocument, testBoth, watched } from "./support.ts";

const nested = (depth: number, core = "") => "[".repeat(depth) + core + "]".repeat(depth);

function assertUndecodable(file: Uint8Array, code: string, words: string) {
  assertFault(() => decodeJson(file), code, words);
  assertFault(() => decodeJsonText(file), code, words);
}

testBoth("nesting of 1,000 is kept, and of 1,001 refused", (format) => {
  for (const core of ["", "1"]) {
    const bytes = encodeJsonText(nested(1000, core), { format });
    assertEquals(decodeJsonText(bytes), nested(1000, core));
    assertEquals(encodeJson(decodeJson(bytes), { format }), bytes);
    assertFault(() => encodeJsonText(nested(1001, core)), "LIMIT", "line 1, column 1001");
    assertFault(() => encodeJson(JSON.parse(nested(1001, core))), "LIMIT", "1000 levels");
  }
  for (const depth of [1001, 100_000]) {
    assertUndecodable(fileOfKeys(format, { ["[0]".repeat(depth)]: 1 }, 2), "LIMIT", "1000 levels");
  }
});

testBoth("a path of 1 MiB is kept, and a longer one refused", (format) => {
  const name = "n".repeat(2 ** 20 - 2);
  const doc = JsonDocument.open(encodeJson({ [name]: { a: 1 } }, { format }));
  assertEquals([doc.get([name, "a"]), doc.get(`${name}.a`), doc.get(name)], [1, 1, { a: 1 }]);
  assertFault(() => encodeJson({ [name]: { ab: 1 } }, { format }), "LIMIT", "1048577 bytes");
});

testBoth("a long name above many children is stored and read once", (format) => {
  const name = "n".repeat(500_000);
  const text = `{"${name}":[${new Array(30_000).fill('{"b":1,"a":2}')}]}`;
  const bytes = encodeJsonText(text, { format, keyOrder: "source" });
  assert(bytes.length < 2 * text.length);
  assert(decodeJsonText(bytes) === text);
});

Deno.test("source order adds little to a dense file of like objects", () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ name: `n${i * i}`, id: i, b: i % 2 }));
  const sorted = encodeJson(rows, { format: "dense" }).length;
  assert(encodeJson(rows, { format: "dense", keyOrder: "source" }).length < sorted * 1.05);
});

testBoth("maxBytes is the length of the text in bytes", (format) => {
  const random = new Random(6);
  for (let round = 0; round < 100; round++) {
    const bytes = encodeJson([randomDocument(random)], { format, keyOrder: "source" });
    for (const indent of [0, 2]) {
      const text = decodeJsonText(bytes, { indent });
      const maxBytes = utf8(text).length;
      assertEquals(decodeJsonText(bytes, { indent, maxBytes }), text);
      assertEquals(decodeJson(bytes, { maxBytes }), decodeJson(bytes));
      assertFault(() => decodeJsonText(bytes, { indent, maxBytes: maxBytes - 1 }), "LIMIT");
    }
  }
});

testBoth("maxBytes guards each subtree and each list of names", (format) => {
  const big = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`name${i}`, i]));
  const bytes = encodeJson({ big, long: ["x".repeat(200)], small: [1] }, { format });
  const doc = JsonDocument.open(bytes, { maxBytes: 100 });
  for (let i = 0; i < 100; i++) assertEquals(doc.get("small"), [1]);
  assertFault(() => doc.get("big"), "LIMIT", "raise maxBytes");
  assertFault(() => doc.get("long"), "LIMIT", "raise maxBytes");
  assertFault(() => doc.keys("big"), "LIMIT", "raise maxBytes");
  assertFault(() => decodeJson(bytes, { maxBytes: 100 }), "LIMIT", "raise maxBytes");
});

/** A reader of a store whose header claims so many keys. */
function claiming(keys: number, maxBytes?: number) {
  const store = openStore(encodeJson([1]));
  Object.assign(store, { info: { ...store.info, keys } });
  return run(openReader(store, maxBytes));
}

Deno.test("60 million values are allowed, and a count far above is refused at once", () => {
  assertEquals(run(claiming(6e7).get("")), [1]);
  assertFault(() => run(claiming(1e8).get("")), "LIMIT", "more than 67108864 values");
  assertEquals(run(claiming(1e8, Infinity).get("")), [1]);
});

/** Runs a query that must pass a limit, and returns how many steps it took to say so. */
function stepsToRefuse(task: Task<unknown>) {
  let steps = 0;
  assertFault(() => run(() => (steps++, task())), "LIMIT", "raise maxBytes");
  return steps;
}

Deno.test("a subtree with too many entries is refused from their count", () => {
  const store = openStore(encodeJson({ a: new Array(40_000).fill("x".repeat(99)) }));
  const rank = store.rank.bind(store);
  store.rank = (key, length) => rank(key, length) * 1e4;
  assert(stepsToRefuse(run(openReader(store)).get("a")) < 20_000);
});

Deno.test("entries that share a long value are measured before they are rebuilt", () => {
  const file = encodeJson({ a: new Array(400).fill("x".repeat(100_000)) }, { format: "dense" });
  assert(file.length < 2000);
  const reader = run(openReader(openStore(file), 39e6));
  const branch = run(toTask(reader.branch("a")))!;
  let leaves = 0;
  const maker = { gap: 0, leaf: () => leaves++, array: () => 0, object: () => 0 };
  stepsToRefuse(rebuild(branch, maker, new Budget(reader.source, 39e6)));
  assert(leaves < 200, `it made ${leaves} values`);
  assertEquals(decodeJsonText(file).length, 400 * 100_003 + 7);
});

testBoth("a huge index is never filled in", (format) => {
  const file = fileOfKeys(format, { "a[4000000000]": 1 });
  assertUndecodable(file, "LIMIT", "4000000000 of them at a");
  assertEquals(JsonDocument.open(file).get("a[4000000000]"), 1);
  const many = Object.fromEntries(Array.from({ length: 999 }, (_, i) => [`[${i}][600000]`, 1]));
  assertUndecodable(fileOfKeys(format, many, 2), "LIMIT", "items are missing");
});

testBoth("a blob that is not one of the four kinds of JSON text is refused", (format) => {
  for (
    const blob of [...["", "{", '{"a":1}', "01", '"a"x', "null"].map(utf8), Uint8Array.of(255)]
  ) {
    const file = fileOfKeys(format, { a: blob });
    assertUndecodable(file, "CORRUPT", "a blob");
    assertFault(() => JsonDocument.open(file).typeOf("a"), "CORRUPT", "a blob");
  }
});

testBoth("an order that is no permutation of its object's members is refused", (format) => {
  const fileWith = (key: string, order: Value) =>
    fileOfKeys(format, { a: 1, b: 2, "\x01flags": 2, [`\x01source:${key}\0`]: order });
  assertEquals(decodeJsonText(fileWith("", Uint8Array.of(2, 3))), '{"b":2,"a":1}');
  const orders = [[], [2], [2, 1], [4, 0], [2, 3, 0], [2, 0x83], new Array(999).fill(0xff)];
  for (const order of [...orders.map((bytes) => Uint8Array.from(bytes)), "text"]) {
    assertUndecodable(fileWith("", order), "CORRUPT", "order");
    assertFault(() => JsonDocument.open(fileWith("", order)).keys(), "CORRUPT", "order");
  }
  assertUndecodable(fileWith("gone.", Uint8Array.of(0)), "CORRUPT", "order");
});

testBoth("metadata that is unknown or does not fit the keys is refused", (format) => {
  assertUndecodable(fileOfKeys(format, {}, 4), "VERSION", "root");
  assertUndecodable(fileOfKeys(format, { "\x01flags": 4 }), "VERSION", "flags");
  assertUndecodable(fileOfKeys(format, {}, "object"), "CORRUPT", "expected an integer");
  assertUndecodable(fileOfKeys(format, {}, 3), "CORRUPT", "one value");
  assertUndecodable(fileOfKeys(format, { "[0]": 1, a: 2 }, 2), "CORRUPT", "clash at the root");
  assertUndecodable(encode([[Uint8Array.of(255), 1]], { format }), "INVALID_UTF8", "rawEntries");
  assertEquals(decodeJson(fileOfKeys(format, { a: 1, "\x01later": 2 })), { a: 1 });
});

testBoth("any keys at all give an answer or a TriePackError", (format) => {
  const random = new Random(7);
  const pieces = ["a", ".", "[", "]", "[0]", "[1]", "[12]", "\\", "\\e", "\\u", "0", "\0"];
  const values = [1, "x", utf8("{}"), Uint8Array.of(2, 3)];
  let answers = 0;
  for (let round = 0; round < 300; round++) {
    const keys: Record<string, Value> = { "\x01flags": random.below(4) };
    for (let i = random.below(6); i > 0; i--) {
      const key = random.text(random.below(5), pieces);
      keys[random.chance(0.1) ? `\x01source:${key}\0` : key] = random.pick(values);
    }
    const file = fileOfKeys(format, keys, 1 + random.below(2));
    const doc = JsonDocument.open(file);
    const path = random.text(random.below(3), pieces);
    const methods = (["get", "has", "typeOf", "keys", "length"] as const).map((name) => () => {
      doc[name](path);
    });
    for (const query of [...methods, () => JSON.parse(decodeJsonText(file))]) {
      try {
        query();
        answers++;
      } catch (error) {
        if (!(error instanceof TriePackError)) throw error;
      }
    }
  }
  assert(answers > 900);
});

testBoth("an escape that no writer makes is refused, however its name is read", (format) => {
  for (const name of ["a\\q", "\\u0041", "a\\e", "a\\"]) {
    const doc = JsonDocument.open(fileOfKeys(format, { "\x01flags": 1, [name]: 1 }));
    for (const read of [() => doc.get(""), () => doc.keys(), () => [...doc.members()!.keys()]]) {
      assertFault(read, "CORRUPT", "unknown escape");
    }
  }
});

testBoth("diff sees an item beyond a gap too wide for a quick length", (format) => {
  const items = Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`[${i}]`, i]));
  const [older, newer] = [1, 2].map((last) => ({
    reader: run(openReader(openStore(fileOfKeys(format, { ...items, "[5000]": last }, 2)))),
    blame: (error: unknown) => error,
  }));
  assertEquals([...diff(older, newer)].flatMap((change) => "key" in change ? change.key : []), [
    5000,
  ]);
});

testBoth("a reader with a cap on leaves refuses a container soon after it starts", (format) => {
  const bytes = encodeJson({ a: Array(20_000).fill(1), b: Array(9000).fill(1) }, { format });
  let reads = 0;
  const reader = run(openReader(watched(openStore(bytes), () => reads++), undefined, 10_000));
  assertFault(() => run(reader.getInSteps("a")), "LIMIT", "more than 10000 values");
  assert(reads < 20_000, `it took ${reads} reads`);
  assertEquals(run(reader.getInSteps("b")), Array(9000).fill(1));
});
