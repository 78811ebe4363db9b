import { assert, assertEquals } from "@std/assert";
import { decodeTo } from "../../convert/write/mod.ts";
import { TriePackError, type Value } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { run } from "../../core/task.ts";
import { decodeJsonText, encodeJson } from "../../json/mod.ts";
import { openReader } from "../../json/read/reader.ts";
import { TextStream } from "../../json/read/text_stream.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { assertFault, fileOfKeys, randomDocument, testBoth } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 150);

const readerOf = (file: Uint8Array) => run(openReader(openStore(file)));

const streamed = (file: Uint8Array, partLeaves?: number, indent?: string) =>
  [...decodeTo(readerOf(file), { kind: "json", partLeaves, indent })].join("");

/** The result of some work, or the code of its error. */
function outcome(work: () => string) {
  try {
    return work();
  } catch (error) {
    if (error instanceof TriePackError) return error.code;
    if (String(error).includes("Cannot write")) return "unwritable";
    throw error;
  }
}

testBoth("a streamed document is decodeJsonText's, however small its parts", (format) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const keyOrder = random.pick(["sorted", "source"] as const);
    const file = encodeJson(randomDocument(random), { format, keyOrder });
    const indent = random.pick(["", "  "]);
    for (const partLeaves of [0, 3, undefined]) {
      assertEquals(
        streamed(file, partLeaves, indent),
        decodeJsonText(file, { indent }),
        `seed ${seed}`,
      );
    }
  }
});

testBoth("lines and tables do not depend on the size of parts", (format) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const records = Array.from(
      { length: 4 },
      () => ({ [random.pick("ba")]: randomDocument(random), c: "x" }),
    );
    const value = random.pick([randomDocument(random), records, { ...records }]);
    const file = encodeJson(value, {
      format,
      keyOrder: random.pick(["sorted", "source"] as const),
    });
    for (const kind of ["jsonl", "lines", "csv"] as const) {
      // A streamed cell is always quoted, even one as short as these.
      const text = (partLeaves?: number) =>
        outcome(() =>
          [...decodeTo(readerOf(file), { kind, partLeaves })].join("").replace(
            /"(\[[^",]*\])"/g,
            "$1",
          )
        );
      assertEquals(text(0), text(), `seed ${seed} as ${kind}`);
    }
  }
});

testBoth("long arrays come in the order of their indexes, in short pieces", (format) => {
  const items = Array.from({ length: 21_000 }, (_, i) => i % 7 ? i : { z: i, a: [i] });
  const members = Object.fromEntries(items.map((item, i) => [`k${i * 7919 % 21_001}`, item]));
  const file = encodeJson({ z: items, members }, { format, keyOrder: "source" });
  const stream = new TextStream(readerOf(file));
  const pieces = [...stream.document()];
  assertEquals(pieces.join(""), JSON.stringify({ z: items, members }));
  assert(pieces.every((piece) => piece.length < 20_000));
  assertEquals([stream.done, stream.total], [48_000, 48_000]);
});

testBoth("the reference's gaps are null, however wide, but not past the limit", (format) => {
  const file = fileOfKeys(format, { "a[1]": 1, "a[5000]": 2, "a[]": 3 });
  assertEquals(streamed(file, 0), decodeJsonText(file));
  assertFault(() => streamed(fileOfKeys(format, { "a[4000000000]": 1 }), 0), "LIMIT", "missing");
});

testBoth("any keys at all are streamed as they are rebuilt, or refused", (format) => {
  const pieces = ["a", "-", ".", "[", "]", "[0]", "[1]", "[12]", "0"];
  let [answers, refusals] = [0, 0];
  for (let seed = 0; seed < SEEDS * 4; seed++) {
    const random = new Random(seed);
    const keys: Record<string, Value> = {};
    for (let i = random.below(6); i > 0; i--) {
      keys[random.text(random.below(5), pieces)] = random.pick([1, "x", utf8("{}")]);
    }
    const root = 1 + random.below(2);
    // Without escapes, `[1]` in an object is as likely a name as an item under the empty name.
    if (Object.keys(keys).some((key) => /\.\[/.test(root === 1 ? `.${key}` : key))) continue;
    const file = fileOfKeys(format, keys, root);
    const [whole, text] = [outcome(() => decodeJsonText(file)), outcome(() => streamed(file, 0))];
    if (whole !== "CORRUPT") answers++;
    // No path finds an array that lies among names such as `a[0]]`.
    if (text === "CORRUPT" && whole !== "CORRUPT") refusals++;
    else assertEquals(text, whole, JSON.stringify(keys));
  }
  assert(answers > SEEDS && refusals < answers / 50, `${refusals} of ${answers} refused`);
});

testBoth("long text is exact, wherever its characters fall among its chunks", (format) => {
  const long = "é語😀".repeat(8000);
  for (let shift = 0; shift < 9; shift++) {
    const value = { a: "x".repeat(shift), b: [long, { 'c"\n語': '\0\x01"\\\x7f' }], d: long };
    const file = encodeJson(value, { format });
    for (const indent of ["", "\t"]) {
      const expected = JSON.stringify(value, null, indent);
      assertEquals(decodeJsonText(file, { indent }), expected);
      assertEquals(streamed(file, undefined, indent), expected);
    }
  }
});
