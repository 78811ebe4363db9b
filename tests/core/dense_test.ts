// What is particular to the dense format: its sizes, and the ways in which its bytes can be read.

import { assert, assertEquals } from "@std/assert";
import { readContainer } from "../../core/dense/container.ts";
import { buildCode } from "../../core/dense/encode/huffman.ts";
import { log2 } from "../../core/dense/encode/log2.ts";
import { MAX_CODE_BITS } from "../../core/dense/layout.ts";
import { DenseStore } from "../../core/dense/store.ts";
import { Window } from "../../core/dense/window.ts";
import { Dict, encode, encodeKeys } from "../../core/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { randomModel } from "../support/model.ts";
import { Random } from "../support/random.ts";

const DENSE = { format: "dense" };
const sectionOf = (file, name) => Dict.open(file).info.sections.find((s) => s.name === name);

Deno.test("dense stores endings that words share only once", () => {
  const random = new Random(1);
  const stems = Array.from({ length: 2000 }, () => random.text(6, "abcdefghijklmnop"));
  const endings = ["", "a", "ach", "ami", "em", "ie", "om", "owi", "u", "y"];
  const words = encodeKeys(stems.flatMap((stem) => endings.map((end) => stem + end)), DENSE);
  assert(words.length < 1.5 * encodeKeys(stems, DENSE).length, `${words.length} bytes`);
});

Deno.test("dense compresses a key's last 1,023 bytes, however long it is", () => {
  const tail = "the same long ending ".repeat(50);
  const file = encodeKeys(Array.from({ length: 200 }, (_, i) => `${i}/${tail}`), DENSE);
  Dict.open(file).validate();
  assert(file.length < 200 * 60, `${file.length} bytes`);
});

Deno.test("dense takes no more room than random keys do", () => {
  const random = new Random(2);
  const keys = Array.from({ length: 70_000 }, () => random.bytes(8));
  const { length } = encodeKeys(keys, DENSE);
  assert(length <= 8 * keys.length, `${length} bytes`);
});

Deno.test("dense stores equal large values once, and random ones raw", () => {
  const blob = new Random(3).bytes(50_000);
  const file = encode([["a", blob], ["b", blob], ["c", blob]], DENSE);
  assertEquals(sectionOf(file, "large values").bytes, 18 + blob.length + 4);
  assertEquals(Dict.open(file).get("c").buffer, file.buffer);
});

Deno.test("dense reads the same at offsets past 2^32, where it has no routes", () => {
  const random = new Random(4);
  const { entries, nearKey } = randomModel(random, 6000);
  const file = encode(
    entries.map(({ key }, i) => [key, random.text(i % 50 ? 60 : 1100, "abcdefgh")]),
    DENSE,
  );
  const shift = 2 ** 33;
  const container = readContainer(file, true);
  const moved = { ...container, info: { ...container.info, bytes: file.length + shift } };
  for (const name of ["index", "blocks", "largeValues"]) {
    assert(container[name].bytes > 0, name);
    moved[name] = { ...container[name], offset: container[name].offset + shift };
  }
  const phrases = file.subarray(container.phrases.offset, container.index.offset);
  const window = new Window(file, shift);
  const far = new DenseStore(moved, phrases, { window: () => window });

  const near = Dict.open(file);
  for (const key of [...entries.map(({ key }) => key), ...Array.from({ length: 2000 }, nearKey)]) {
    const bytes = utf8(key);
    assertEquals(far.get(bytes, bytes.length)?.value(), near.get(key));
    assertEquals(far.rank(bytes, bytes.length), near.count({ lt: key }));
  }
});

Deno.test("codes keep within their length limit, however skewed the counts", () => {
  const uses = [1, 1];
  while (uses.length < 40) uses.push(uses.at(-1) + uses.at(-2));
  const { lengths } = buildCode(Float64Array.from(uses));
  assert(Math.max(...lengths) <= MAX_CODE_BITS);
  assertEquals(lengths.reduce((sum, length) => sum + 2 ** -length, 0), 1);
});

Deno.test("the encoder's own logarithm is within a thousandth", () => {
  for (let count = 1; count < 2 ** 32; count = Math.ceil(count * 1.37)) {
    assert(Math.abs(log2(count) - Math.log2(count)) < 0.001, `at ${count}`);
  }
});
