// The fast path to a record, against the plain one.

import { assert, assertEquals } from "@std/assert";
import { numberOfDigits } from "../../core/dense/digits.ts";
import { DECIMAL, MAX_DECIMAL_PLACES } from "../../core/dense/tokens.ts";
import { StoredValue, Values } from "../../core/dense/values.ts";
import { corrupt } from "../../core/faults.ts";
import { TriePackError } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { INT, UINT } from "../../core/tags.ts";
import { run } from "../../core/task.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { openReader } from "../../json/read/reader.ts";
import { DECLINED } from "../../json/record/record_reader.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import {
  assertFault,
  fileOfKeys,
  pathText,
  placesIn,
  randomDocument,
  testBoth,
  textOf,
} from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 60);

function outcome(work) {
  try {
    const value = work();
    return value === DECLINED || value === undefined ? value : textOf(value, false);
  } catch (error) {
    if (error instanceof TriePackError) return error.message;
    throw error;
  }
}

/** Requires the same answers of both ways, and returns the share that the fast one gave. */
function compare(bytes, paths, maxBytes) {
  const reader = run(openReader(openStore(bytes), maxBytes));
  const taken = paths.filter((path) => {
    const fast = outcome(() => reader.getAtOnce(path));
    if (fast !== DECLINED) {
      assertEquals(
        fast,
        outcome(() => run(reader.getInSteps(path))),
        JSON.stringify(path),
      );
    }
    return fast !== DECLINED;
  });
  return taken.length / paths.length;
}

testBoth("the fast path gives what the plain one does, at every path of a document", (format) => {
  let share = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const root = [randomDocument(random), randomDocument(random)];
    const bytes = encodeJson(root, { format, keyOrder: seed % 2 ? "source" : "sorted" });
    const paths = [...placesIn(root)].flatMap(([path, value]) =>
      typeof value === "object" || random.chance(0.2)
        ? [path, pathText(path), `${pathText(path)}-`]
        : []
    );
    share += compare(bytes, random.shuffle(paths)) / SEEDS;
    compare(bytes, paths, random.below(200));
  }
  assert(share > 0.8, `it answered ${share} of them`);
});

testBoth("records that share phrases and span buckets are all read by the fast path", (format) => {
  const random = new Random(1);
  const words = ["", "a", "Straße", "кит", "日本", "😀", "\ufeff", "\ufffd", " ", "x".repeat(70)];
  const scalar = () =>
    random.pick([
      null,
      true,
      false,
      -7,
      2.5,
      1 / 3,
      2n ** 63n,
      10n ** 30n,
      [],
      {},
      "\ud800",
      "é".repeat(600),
    ]);
  const names = Array.from({ length: 40 }, (_, i) => `field ${i}${random.pick(words.slice(0, 6))}`);
  const record = () =>
    Object.fromEntries(
      names.filter(() => random.chance(0.8)).map((name) => [
        name,
        random.pick([scalar, () =>
          random.text(3, words), () =>
          Array.from({ length: random.below(13) }, () => ({ n: 1 })).slice(
            name.length % 5 ? 12 : 0,
          )])(),
      ]),
    );
  const list = Array.from({ length: 150 }, record);
  for (const keyOrder of ["sorted", "source"]) {
    assertEquals(compare(encodeJson(list, { format, keyOrder }), list.map((_, i) => [i])), 1);
  }
});

Deno.test("the fast path reads any bytes as a number just as the plain one does", () => {
  const values = new Values();
  const stored = Object.assign(new StoredValue(), { fault: () => corrupt("no number") });
  const edges = [0n, 1n, 2n ** 53n, 2n ** 63n, 2n ** 64n, 10n ** 20n];
  const texts = edges.flatMap((n) => [n - 1n, n, n + 1n]).flatMap((n) => [`${n}`, `-${n}`]);
  for (const text of [...texts, "", "-", "007", "1.5", "1/", "1:", "é", "0".repeat(21)]) {
    const bytes = utf8(text);
    stored.bytes.set(bytes);
    for (const kind of [INT, UINT, DECIMAL, DECIMAL + 3, DECIMAL + MAX_DECIMAL_PLACES]) {
      let plain;
      try {
        plain = values.toSlot(Object.assign(stored, { kind, length: bytes.length })).value();
      } catch (error) {
        if (!(error instanceof TriePackError)) throw error;
      }
      assertEquals(numberOfDigits(kind, utf8(`-${text}-`), 1, 1 + bytes.length), plain, text);
    }
  }
});

testBoth("the fast path declines whatever the plain one would refuse or fill in", (format) => {
  const pieces = [
    ".a",
    ".a",
    ".a-",
    ".a0",
    ".",
    "[0]",
    "[1]",
    "[2]",
    "[",
    "[]",
    "[01]",
    "]",
    "\\",
    ".__proto__",
  ];
  const values = [1, "x", null, utf8("{}"), utf8("[1]")];
  let share = 0;
  for (let seed = 0; seed < 4 * SEEDS; seed++) {
    const random = new Random(seed);
    const keys = Array.from(
      { length: 1 + random.below(5) },
      () => `r${random.text(random.below(4), pieces)}`,
    );
    const entries = Object.fromEntries(keys.map((key) => [key, random.pick(values)]));
    entries["\x01flags"] = random.below(4);
    if (random.chance(0.3)) {
      entries[`\x01source:r${random.pick(["", ".a", "[0]"])}.\0`] = random.pick([
        Uint8Array.of(2, 3),
        Uint8Array.of(0),
        1,
      ]);
    }
    const paths = [["r"], ["r", "a"], ["r", 0], ["r", "a", 1], ["r", ""], ["r"]];
    share += compare(fileOfKeys(format, entries), paths) / (4 * SEEDS);
  }
  assert(share > 0.5 && share < 0.95, `it answered ${share} of them`);
});

testBoth("containers past the fast path's limits are read all the same", (format) => {
  const deep = (levels) => levels ? { a: deep(levels - 1) } : 1;
  const root = {
    many: Array(2100).fill(0),
    wide: Object.fromEntries(Array.from({ length: 900 }, (_, i) => [`${i}${"n".repeat(30)}`, i])),
    text: Array(80).fill("t".repeat(1000)),
    large: ["t".repeat(70_000)],
    name: { ["n".repeat(300)]: 1 },
    deep: deep(400),
    small: { a: "b" },
  };
  const bytes = encodeJson(root, { format });
  const doc = JsonDocument.open(bytes);
  for (const name of [...Object.keys(root), ...Object.keys(root)]) {
    assertEquals(doc.get(name), root[name]);
  }
  for (const name of Object.keys(root)) {
    assertEquals(compare(bytes, [name]), name === "small" ? 1 : 0);
  }
});

Deno.test("records whose names never repeat are mostly left to the plain path", () => {
  const list = Array.from(
    { length: 600 },
    (_, i) => Object.fromEntries([..."abcdefghijklmnopqrst"].map((c) => [c + i, i])),
  );
  const share = compare(encodeJson(list), list.map((_, i) => [i]));
  assert(share > 0.05 && share < 0.3, `it answered ${share} of them`);
});

testBoth("each read of a record gives objects of its own", (format) => {
  const doc = JsonDocument.open(encodeJson({ r: { list: [], inner: { n: 1 } } }, { format }));
  const first = doc.get("r");
  first.list.push(first.inner.n++);
  assertEquals(doc.get("r"), { inner: { n: 1 }, list: [] });
  assertFault(() => doc.get("r..inner"), "JSON_SYNTAX", "column 2");
});
