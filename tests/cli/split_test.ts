import { assert, assertEquals, assertMatch } from "@std/assert";
import { createHash } from "node:crypto";
import { Buffer } from "node:buffer";
import { encode } from "../../core/mod.ts";
import { Host } from "../edge/host.ts";
import { sameLengthVersion, sample } from "../edge/support.ts";
import { fails, namesIn, ok, save, testInFolder, trp } from "./support.ts";

const filesIn = (folder: string) =>
  Object.fromEntries(namesIn(folder).map((name) => [name, Deno.readFileSync(`${folder}/${name}`)]));

const indexIn = (folder: string) => JSON.parse(Deno.readTextFileSync(`${folder}/index.json`));

testInFolder(
  "split writes parts, named by their content, that join to the file",
  async (folder) => {
    const { file } = sample();
    const out = `${folder}/site/words`;
    const { err } = await ok(["split", save(folder, "a.trp", file), "-o", out, "--size", "64K"]);
    assertMatch(
      err,
      new RegExp(`^Split ${file.length} bytes into \\d+ parts -> .*index\\.json\n$`),
    );
    const files = filesIn(out);
    const names = indexIn(out).parts.map(([name]) => name);
    assertEquals(namesIn(out), [...names, "index.json"].sort());
    assert(Buffer.concat(names.map((name) => files[name])).equals(file));
    for (const name of names) {
      assert(files[name].length <= 64 << 10);
      assertEquals(
        name,
        `${createHash("sha256").update(files[name]).digest("hex").slice(0, 24)}.bin`,
      );
    }

    const dribble = [file.subarray(0, 3), file.subarray(3, 100), file.subarray(100)];
    await ok(["split", "-", "-o", `${folder}/piped`, "--size", "64K"], dribble);
    assertEquals(indexIn(`${folder}/piped`), indexIn(out));
  },
);

testInFolder("the commands that take a URL open a split file's index", async (folder) => {
  const { file, keys } = sample();
  await ok(["split", "-", "-o", folder, "--size", "32K"], file);
  await using host = new Host(filesIn(folder), { ranges: false, gzip: true });
  const key = keys[15_000];
  for (const [name, query] of [["get", key], ["search", "zz"], ["fuzzy", key], ["match", "?zz*"]]) {
    const local = await ok([name, "-", query], file);
    assertEquals((await ok([name, host.url("index.json"), query])).out, local.out);
  }
  assertMatch((await ok(["info", host.url("index.json")])).out, /Keys: +20000/);
});

testInFolder("splitting again keeps the old parts, and a failure the old index", async (folder) => {
  const { file } = sample();
  await ok(["split", "-", "-o", folder], file);
  const [before, names] = [indexIn(folder), namesIn(folder)];
  const other = sameLengthVersion();
  const faults: [Uint8Array, RegExp][] = [
    [other.with(-9, other.at(-9)! ^ 1), /checksum of page/],
    [other.subarray(0, -1), /cut off/],
    [Buffer.concat([other, Buffer.of(0)]), new RegExp(`${other.length + 1} bytes`)],
  ];
  for (const [bytes, message] of faults) {
    await fails(2, ["split", "-", "-o", folder], message, bytes);
    assertEquals(indexIn(folder), before);
  }
  Deno.writeTextFileSync(`${folder}/${before.parts[0][0]}`, "damaged");
  await ok(["split", "-", "-o", folder], file);
  assertEquals(Deno.statSync(`${folder}/${before.parts[0][0]}`).size, before.parts[0][1]);
  await ok(["split", "-", "-o", folder], other);
  assert(indexIn(folder).parts[0][0] !== before.parts[0][0]);
  assert(names.every((name) => namesIn(folder).includes(name)));
});

testInFolder("split refuses bad arguments, and another program's index.json", async (folder) => {
  const path = save(folder, "a.trp", encode({ a: 1 }));
  const out = `${folder}/out`;
  await fails(1, ["split", path], /-o DIR/);
  await fails(1, ["split", path, "-o", out, "--size", "1K"], /at least 16K/);
  await fails(1, ["split", path, "-o", out, "--size", "1G"], /at most 64M/);
  await fails(2, ["split", "-", "-o", out], /it is text, not a \.trp file/, "some words\n");
  await fails(2, ["split", `${folder}/absent.trp`, "-o", out], /absent\.trp/);
  assertEquals(namesIn(folder), ["a.trp"]);
  await fails(2, ["split", path, "-o", path], /Cannot make folder/);
  save(folder, "index.json", "[1]");
  await fails(2, ["split", path, "-o", folder], /not the index of a split file/);
  assertEquals(indexIn(folder), [1]);
});

testInFolder("split says that a classic file will be fetched whole", async (folder) => {
  const input = encode(sample().keys.slice(0, 2000).map((key) => [key, 1]));
  const { err } = await trp(["split", "-", "-o", folder, "--size", "16K"], { input });
  assertMatch(err, /readers fetch all of a classic file/);
});
