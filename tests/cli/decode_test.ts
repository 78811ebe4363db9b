import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { decodeTo } from "../../convert/write/mod.ts";
import { encode, encodeKeys } from "../../core/mod.ts";
import { openStore } from "../../core/open.ts";
import { STRING } from "../../core/tags.ts";
import { encodeSorted } from "../../core/write/encode_sorted.ts";
import { SortedEntries } from "../../core/write/sorted_entries.ts";
import { run } from "../../core/task.ts";
import { decodeJsonText, encodeJson } from "../../json/mod.ts";
import { openReader } from "../../json/read/reader.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { fails, IS_WINDOWS, ok, save, testInFolder } from "./support.ts";

Deno.test("a dictionary's JSON is that of decodeJsonText, indented or not", async () => {
  const random = new Random(1);
  const text = () => random.text(random.pick([0, 1, 3]), 'a7."\\\n\0\x01\x7f\u2028\ufeffé');
  const value = () => random.pick([null, true, -0, 1e21, NaN, 2n ** 63n, random.bytes(2), text()]);
  for (let length = 0; length < 30; length++) {
    const file = encode(Array.from({ length }, () => [text(), value()]));
    assertEquals((await ok("decode -", file)).out, `${decodeJsonText(file)}\n`);
    assertEquals(
      (await ok("decode - --pretty", file)).out,
      `${decodeJsonText(file, { indent: 2 })}\n`,
    );
  }
});

testInFolder("a word list decodes as JSON past the cap on a document", async (folder) => {
  const count = 2_200_000;
  const keys = Array.from({ length: count }, (_, i) => String(i).padStart(7, "0"));
  const path = `${folder}/a.json`;
  await ok(["decode", "-", "-o", path], encodeKeys(keys, { format: "dense" }));
  assertEquals(Deno.statSync(path).size, count * '"0000000":null,'.length + 1);
});

testInFolder("the output's extension chooses the kind, but never drops values", async (folder) => {
  const written = async (name: string, ...flags: string[]) => {
    await ok(["decode", "-", "-o", `${folder}/${name}`, ...flags], encode({ a: 1 }));
    return Deno.readTextFileSync(`${folder}/${name}`);
  };
  assertEquals(await written("a.CSV"), "key,value\na,1\n");
  assertEquals(await written("a.ndjson"), '{"key":"a","value":1}\n');
  assertEquals(await written("a.txt"), '{"a":1}');
  assertEquals(await written("a.csv", "--json"), '{"a":1}');
  assertEquals(await written("a.csv", "--to", "lines"), "a\n");
});

Deno.test("a word list that starts like another kind of file reads back", async () => {
  const long = Array.from({ length: 500 }, (_, i) => `\ufeff${i}`);
  for (const keys of [["\ufeffa"], ["PK\x03\x04"], ["TRP\0"], ["\0\x01\t"], long]) {
    const { bytes } = await ok("decode - --to lines", encodeKeys(keys));
    assertEquals((await ok("encode - --from lines", bytes)).bytes, encodeKeys(keys));
  }
});

testInFolder("a conversion does not write over its own input, by any name", async (folder) => {
  const [table, file] = [save(folder, "a.csv", "k\na\n"), save(folder, "a.trp", encodeKeys(["a"]))];
  for (const [name, path] of [["encode", table], ["decode", file], ["embed", file]]) {
    const before = Deno.readFileSync(path);
    const link = `${folder}/${name}`;
    if (!IS_WINDOWS) Deno.symlinkSync(path, link);
    for (const output of IS_WINDOWS ? [path] : [path, link]) {
      await fails(1, [name, path, "-o", output], /it is the input/);
    }
    assertEquals(Deno.readFileSync(path), before);
  }
});

Deno.test("a file whose text would pass the cap is refused before any is written", async () => {
  const file = encodeJson(new Array(100).fill("x".repeat(100_000)), { format: "dense" });
  for (const kind of ["json", "jsonl", "lines", "csv"]) {
    await fails(2, `decode - --to ${kind} --max-bytes 9000000`, /raise --max-bytes/, file);
  }
  const keys = encodeKeys(Array.from({ length: 100 }, (_, i) => "k".repeat(100_000) + i));
  await fails(2, "decode - --to lines --max-bytes 9000000", /raise --max-bytes/, keys);
  const values = encode({ a: "x".repeat(100) });
  assertEquals((await ok("decode - --to lines --max-bytes 2", values)).out, "a\n");
});

Deno.test("a record too large to hold is written in every kind", async () => {
  const list = Array.from({ length: 17_000 }, (_, i) => i % 2 ? i : `"${i}`);
  const value = { big: { name: "x", list }, small: { note: 1 } };
  const file = encodeJson(value, { format: "dense", keyOrder: "source" });
  assertEquals((await ok("decode - --pretty", file)).out, `${JSON.stringify(value, null, 2)}\n`);
  const lines = Object.entries(value).map(([key, value]) => `${JSON.stringify({ key, value })}\n`);
  assertEquals((await ok("decode - --to jsonl", file)).out, lines.join(""));
  const cell = `"${JSON.stringify(list).replaceAll('"', '""')}"`;
  assertEquals(
    (await ok("decode - --to csv", file)).out,
    `key,name,list,note\nbig,x,${cell},\nsmall,,,1\n`,
  );
});

Deno.test("progress counts a document's values, in both passes of a table", () => {
  const rows = Array.from({ length: 9000 }, (_, i) => ({ id: i, name: `name ${i}` }));
  const reader = run(openReader(openStore(encodeJson(rows))));
  const told = new Map<string, number>();
  const onProgress = (stage: string, done: number, total: number) => {
    assert(done >= (told.get(stage) ?? 0) && done <= total && total === 18_000);
    told.set(stage, done);
  };
  Array.from(decodeTo(reader, { kind: "csv", onProgress }));
  assertEquals([...told.keys()], ["Finding columns", "Decoding"]);
  assert([...told.values()].every((done) => done > 9000));
});

Deno.test("a document's string that is not UTF-8 is refused under its key", async () => {
  const entries = new SortedEntries();
  entries.addKey(utf8("\x01root"), 0, 5);
  entries.values.add(1);
  entries.addKey(utf8("a.b"), 0, 3);
  entries.values.addBytes(STRING, Uint8Array.of(0xff), 0, 1);
  const file = encodeSorted(entries);
  await fails(2, "decode -", /"a\.b".*UTF-8/, file);
  const streamed = decodeTo(run(openReader(openStore(file))), { kind: "json", partLeaves: 0 });
  assertThrows(() => [...streamed], Error, '"a.b"');
});

Deno.test("a tiny file that counts a vast number of values is refused before any is read", () => {
  const store = openStore(encodeJson([1], { format: "dense" }));
  Object.assign(store, { info: { ...store.info, keys: 1e8 } });
  const reader = run(openReader(store));
  assertThrows(() => decodeTo(reader, { kind: "json" }).next(), Error, "67108864 values");
});

testInFolder(
  "the items of a file of suggestions are read back to the same file",
  async (folder) => {
    const items =
      '[\n{"text":"Köln","weight":3,"aliases":["Cologne"],"data":{"id":9007199254740993}},' +
      '\n{"text":"York","weight":0}\n]\n';
    const { bytes } = await ok("encode - --suggest", items);
    const { out, err } = await ok("decode - --to items", bytes);
    assertEquals(err, "");
    assertEquals(JSON.parse(out)[0], JSON.parse(items)[0]);
    assertEquals((await ok("encode - --suggest", out)).bytes, bytes);
    for (const name of ["items.json", "items.jsonl"]) {
      await ok(["decode", "-", "--to", "items", "-o", `${folder}/${name}`], bytes);
      assertEquals((await ok(["encode", `${folder}/${name}`, "--suggest"])).bytes, bytes);
    }
    assertMatch((await ok("decode -", bytes)).err, /--to items/);
    await fails(2, "decode - --to items", /no suggestions/, (await ok("encode -", "{}")).bytes);
  },
);
