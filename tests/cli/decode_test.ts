import { assertEquals } from "@std/assert";
import { encode, encodeKeys } from "../../core/mod.ts";
import { decodeJsonText } from "../../json/mod.ts";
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
