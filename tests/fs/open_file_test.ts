import { assert, assertEquals, assertThrows } from "@std/assert";
import { pathToFileURL } from "node:url";
import { Dict, encode, TriePackError, type Value } from "../../core/mod.ts";
import { openFile } from "../../fs/mod.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { ask, queries } from "../edge/queries.ts";
import { sample } from "../edge/support.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

/** A file with these bytes, which disposing removes. */
function saved(bytes: Uint8Array) {
  const path = Deno.makeTempFileSync({ suffix: " é#.trp" });
  Deno.writeFileSync(path, bytes);
  return { path, [Symbol.dispose]: () => Deno.removeSync(path) };
}

function assertFault(work: () => unknown, code: string, words: string) {
  assertEquals(assertThrows(work, TriePackError, words).code, code);
}

for (const cacheBytes of [0, 100_000, undefined]) {
  Deno.test(`a file read through a cache of ${cacheBytes} bytes answers as its bytes do`, async () => {
    for (let seed = 0; seed < 3; seed++) {
      const random = new Random(seed);
      const entries = Array.from({ length: 4000 }, (_, i): [string, Value] => [
        random.text(24, "abcdefghijklmnopqrstuvwxyz"),
        i % 1500 === 0 ? random.bytes(70_000) : random.text(30, "0123456789abcdef"),
      ]);
      const bytes = encode(entries, { format: "dense" });
      using file = saved(bytes);
      using source = openFile(file.path, { cacheBytes });
      const [paged, whole] = [Dict.open(source), Dict.open(bytes)];
      paged.validate();
      assertEquals([source.size, paged.info, [...paged]], [bytes.length, whole.info, [...whole]]);
      for (const query of queries(random, () => random.pick(entries)[0], whole.size)) {
        assertEquals(await ask(paged, query), await ask(whole, query));
      }
    }
  });
}

for (const format of ["classic", "dense"] as const) {
  Deno.test(`a ${format} file opens by its path or its URL, for several readers`, () => {
    using file = saved(encodeJson({ a: [1, { b: "c" }] }, { format }));
    const url = pathToFileURL(file.path);
    for (const path of [file.path, url, url.href]) {
      using source = openFile(path);
      assertEquals(JsonDocument.open(source).get("a[1]"), { b: "c" });
      assertEquals(Dict.open(source).info.format, format);
    }
  });

  Deno.test(`an empty ${format} dictionary opens`, () => {
    using file = saved(encode([], { format }));
    using source = openFile(file.path);
    assertEquals([...Dict.open(source, { verify: true })], []);
  });

  Deno.test(`a closed ${format} file cannot be opened, and can be closed again`, () => {
    using file = saved(encode({ a: 1 }, { format }));
    using source = openFile(file.path);
    source.close();
    assertThrows(() => Dict.open(source), Error, "it has been closed");
  });
}

Deno.test("a file of suggestions opens", () => {
  using file = saved(encodeSuggestions([{ text: "York", weight: 2 }, { text: "Leeds" }]));
  using source = openFile(file.path);
  assertEquals(Suggester.open(source).suggest("yo")[0].text, "York");
});

Deno.test("a query that has to read a closed file says so", () => {
  using file = saved(sample().file);
  const source = openFile(file.path);
  const words = Dict.open(source);
  source.close();
  assertThrows(() => words.get(sample().keys[15_000]), Error, "it has been closed");
});

Deno.test("damage fails the queries that reach it, or with verify: true the opening", () => {
  const { file: bytes, keys } = sample();
  using file = saved(bytes.with(-100, ~bytes.at(-100)!));
  using source = openFile(file.path);
  const words = Dict.open(source);
  assertFault(() => words.get(keys.at(-1)!), "CORRUPT", "checksum of page");
  assertEquals(words.get(keys[9]), 9);
  assertFault(() => words.validate(), "CORRUPT", "checksum of page");
  assertFault(() => Dict.open(source, { verify: true }), "CORRUPT", "checksum of page");
});

Deno.test("a file that is cut off while it is open fails only the queries past the cut", () => {
  const { file: bytes, keys } = sample();
  using file = saved(bytes);
  using source = openFile(file.path);
  const words = Dict.open(source);
  Deno.truncateSync(file.path, bytes.length >> 1);
  assertFault(() => words.get(keys.at(-1)!), "TRUNCATED", "cut off");
  assertEquals(words.get(keys[9]), 9);
});

Deno.test("what is no whole .trp file is refused by name, and is not left open", {
  sanitizeResources: true,
}, () => {
  const { file: bytes } = sample();
  const pointer = utf8("version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n");
  for (
    const [contents, code, words] of [
      [new Uint8Array(0), "TRUNCATED", "after 0 bytes"],
      [bytes.subarray(0, 20), "TRUNCATED", "after 20 bytes"],
      [bytes.subarray(0, -1), "TRUNCATED", "cut off"],
      [utf8("a,b\n1,2\n"), "BAD_MAGIC", "magic bytes"],
      [pointer, "BAD_MAGIC", "git lfs pull"],
    ] as const
  ) {
    using file = saved(contents);
    assertFault(() => openFile(file.path), code, words);
  }
});

Deno.test("a wrong argument says what is wanted", () => {
  assertThrows(() => openFile("no such file.trp"), Deno.errors.NotFound, "no such file.trp");
  assertThrows(() => openFile("https://example.com/a.trp"), TypeError, "RemoteDict");
  assertThrows(() => openFile(new Uint8Array(9)), TypeError, "a string or a file: URL");
  assertThrows(() => openFile("a.trp", { cacheBytes: -1 }), RangeError, "cacheBytes");
  assertThrows(() => Dict.open({ size: 9, close() {} }), TypeError, "a source from openFile");
  const { message } = assertThrows(() => openFile(import.meta.dirname!), Error);
  assert(Deno.build.os === "windows" || message.includes("it is a folder"));
});
