import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { main } from "../../cli/main.ts";
import { vectors, vectorUrl } from "../codecs/support.ts";
import { utf8 } from "../support/bytes.ts";

const SMALL_TABLE = fileURLToPath(vectorUrl("traksht2/ours-depth5-max2.t2db"));

async function codec(words: string[], input: Uint8Array = new Uint8Array(), terminal = false) {
  const sink = (into: number[]) => ({
    isTerminal: () => terminal,
    writeSync(bytes: Uint8Array) {
      for (const byte of bytes) into.push(byte);
      return bytes.length;
    },
  });
  const [out, err]: number[][] = [[], []];
  const code = await main(["codec", ...words], {
    stdin: { readable: ReadableStream.from([input]), isTerminal: () => false },
    stdout: sink(out),
    stderr: sink(err),
    noColor: true,
  });
  const text = (bytes: number[]) => new TextDecoder().decode(Uint8Array.from(bytes));
  return { code, bytes: Uint8Array.from(out), out: text(out), err: text(err) };
}

function testInFolder(name: string, test: (folder: string) => Promise<void>) {
  Deno.test(name, async () => {
    const folder = await Deno.makeTempDir();
    await test(folder).finally(() => Deno.remove(folder, { recursive: true }));
  });
}

const SUFFIXES = { treezip: ".tz", radix: ".ours.rdx", tcv3: ".tcv3", traksht2: ".ours.t2" };

for (const [name, suffix] of Object.entries(SUFFIXES)) {
  Deno.test(`trp codec ${name} matches every vector in both directions`, async () => {
    for (const { name: vector, input, file } of vectors(name, suffix)) {
      const history = /-p(\d+)$/.exec(vector)?.[1];
      const flags = history ? ["--history-bits", history] : [];
      assertEquals((await codec([name, "encode", "-", ...flags], input)).bytes, file);
      assertEquals((await codec([name, "decode", "-"], file)).bytes, input);
    }
  });

  testInFolder(`a failed ${name} decode names the cause and spares the output`, async (folder) => {
    const output = `${folder}/out`;
    await Deno.writeTextFile(output, "old");
    const { file } = vectors(name, suffix).at(-1)!;
    const { code, err } = await codec([name, "decode", "-", "--max-bytes=1", "-o", output], file);
    assertEquals([code, await Deno.readTextFile(output)], [2, "old"]);
    assertMatch(err, /^trp: standard input: Cannot read .*cap of 1 bytes; raise --max-bytes.*\n$/);
  });
}

Deno.test("trp codec treezip records --address-bits in the header", async () => {
  const { bytes } = await codec(["treezip", "encode", "-", "--address-bits", "9"], utf8("A"));
  assertEquals(bytes[18], 9);
});

Deno.test("trp codec radix find prints positions, or exits with 3", async () => {
  const { bytes } = await codec(["radix", "encode", "-"], utf8("007 -x 7 007"));
  const find = (...words: string[]) => codec(["radix", "find", "-", ...words], bytes);
  assertEquals((await find("007")).out, "0\n3\n");
  assertEquals((await find("--json", "--", "-x")).out, "[1]\n");
  const { code, out, err } = await find("00");
  assertEquals([code, out, err], [3, "", "trp: word '00' not found\n"]);
});

Deno.test("trp codec traksht2 table obeys --depth, --max-counter and --size", async () => {
  for (const flags of [["--depth", "5", "--max-counter", "2"], ["--size", "60"]]) {
    const { bytes } = await codec(["traksht2", "table", ...flags]);
    assertEquals(bytes, Deno.readFileSync(SMALL_TABLE));
  }
  assertEquals(
    (await codec(["traksht2", "table", "--size", "1k"])).bytes.length,
    28 + 15 * 11 + 69 * 12,
  );
});

Deno.test("trp codec traksht2 browses a table", async () => {
  const browse = async (verb: string, ...words: string[]) =>
    (await codec(["traksht2", verb, SMALL_TABLE, ...words])).out;
  assertEquals(await browse("stats"), "Entries:    2\nSize:       50 bytes\nLength 5:   2\n");
  assertEquals(await browse("stats", "--json"), '{"entries":2,"bytes":50,"byKeyLength":{"5":2}}\n');
  assertEquals(await browse("list"), "a7c15           511\n4f82a           512\n");
  assertEquals(await browse("list", "4F", "--json"), '{"key":"4f82a","address":"512"}\n');
});

testInFolder("trp codec traksht2 index writes two files beside the table", async (folder) => {
  const table = `${folder}/small.t2db`;
  await Deno.copyFile(SMALL_TABLE, table);
  assertEquals((await codec(["traksht2", "index", table])).code, 0);
  assertMatch(await Deno.readTextFile(`${table}.idx`), /^TRAKSIDX.*4f82a.*a7c15/s);
  assertMatch(await Deno.readTextFile(`${table}.rev`), /^TRAKSREV.*a7c15.*4f82a/s);
});

Deno.test("trp codec traksht2 uses --table, and names a faulty one", async () => {
  const run = (verb: string, table: string, input: Uint8Array) =>
    codec(["traksht2", verb, "-", "--table", table], input);
  assertEquals((await run("encode", SMALL_TABLE, Uint8Array.of(0x7c, 0x15, 0))).out, "1!067c1500");
  assertStringIncludes((await run("decode", SMALL_TABLE, utf8("1!5210"))).err, "5210 is not in");
  const { code, err } = await run("decode", fileURLToPath(import.meta.url), utf8("1!"));
  assertEquals(code, 2);
  assertStringIncludes(err, "codec_test.ts: Cannot read traksht2 table");
});

Deno.test("trp codec sends text to a terminal, but never binary data", async () => {
  assertEquals((await codec(["traksht2", "encode", "-"], utf8("Hi"), true)).out, "1!044869");
  const binary = [["radix", "encode", "-"], ["traksht2", "decode", "-"], ["traksht2", "table"]];
  for (const words of binary) {
    const { code, out } = await codec(words, utf8("1!021b"), true);
    assertEquals([code, out], [1, ""]);
  }
});

for (
  const [line, cause] of [
    ["radix", "expected ACTION"],
    ["constructor encode -", "one of treezip, radix, tcv3, traksht2"],
    ["tcv3 find - a", "one of encode, decode"],
    ["radix find -", "expected WORD"],
    ["radix encode - extra", "too many"],
    ["radix encode - --depth 5", "does not apply to radix encode"],
    ["treezip encode - --history-bits 256", "from 0 to 255"],
    ["traksht2 table --depth 4", "from 5 to 15"],
    ["traksht2 table --size 3G", "to 2G"],
    ["traksht2 list - xyz", "hex digits"],
    ["traksht2 index -", "named file"],
    ["traksht2 encode - --table -", "twice"],
  ]
) {
  Deno.test(`trp codec ${line} is a usage error`, async () => {
    const { code, err } = await codec(line.split(" "));
    assertEquals(code, 1);
    assertStringIncludes(err, cause);
  });
}
