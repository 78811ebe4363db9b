// The same data, saved as people, Windows and spreadsheets save it.

import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { gzipSync } from "node:zlib";
import { concat } from "../../convert/read/chunks.ts";
import { gunzipped } from "../../convert/read/gzip.ts";
import { asUtf8 } from "../../convert/read/json/transcode.ts";
import { encodeKeys } from "../../core/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { fails, ok, read, save, testInFolder, trp } from "./support.ts";

const PAIRS = { café: "€1", "ice cream": "cold", zoo: "x" };

const SAMPLES: [kind: string, extension: string, text: string, value: unknown][] = [
  ["lines", "TXT", "zoo\ncafé\nice cream\n", { café: null, "ice cream": null, zoo: null }],
  ["csv", "CSV", "word,note\nzoo,x\ncafé,€1\nice cream,cold\n", PAIRS],
  ["tsv", "Tsv", "word\tnote\nzoo\tx\ncafé\t€1\nice cream\tcold\n", PAIRS],
  [
    "jsonl",
    "JSONL",
    '{"key":"zoo","value":"x"}\n{"key":"café","value":"€1"}\n' +
    '{"key":"ice cream","value":"cold"}\n',
    PAIRS,
  ],
  ["json", "JSON", '{"zoo": "x",\n"café": "€1",\n"ice cream": "cold"}\n', PAIRS],
];

function utf16(text: string, littleEndian: boolean) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}

const windows1252 = (text: string) =>
  Uint8Array.from(text, (character) => character === "€" ? 0x80 : character.charCodeAt(0));

const FORMS: Record<string, (text: string) => Uint8Array> = {
  "a clean file": utf8,
  "a byte-order mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`, true),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`, false),
  "UTF-16LE with no mark": (text) => utf16(text, true),
  "UTF-16BE with no mark": (text) => utf16(text, false),
  "gzip": (text) => gzipSync(text),
  "gzip around UTF-16": (text) => gzipSync(utf16(`\ufeff${text}`, true)),
  "gzip in two members": (text) => concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  "CRLF": (text) => utf8(text.replaceAll("\n", "\r\n")),
  "CR": (text) => utf8(text.replaceAll("\n", "\r")),
  "mixed line ends": (text) => utf8(text.replace("\n", "\r\n").replace(/\n$/, "\r")),
  "no last newline": (text) => utf8(text.trimEnd()),
  "blank lines": (text) => utf8(`\n${text.replaceAll("\n", "\n \t\n\n")}`),
};

function* inPieces(bytes: Uint8Array, random: Random) {
  for (let at = 0; at < bytes.length;) yield bytes.slice(at, at += 1 + random.below(4));
}

for (const [kind, extension, text, value] of SAMPLES) {
  for (const [form, bytesOf] of Object.entries(FORMS)) {
    Deno.test(`${kind} with ${form} reads alike, however its bytes arrive`, async () => {
      assertEquals(await read(`--from ${kind}`, bytesOf(text)), { value, err: "" });
      const pieces = inPieces(bytesOf(text), new Random(text.length));
      assertEquals(await read(`--from ${kind}`, pieces), { value, err: "" });
    });
  }

  testInFolder(`${kind} is told by its extension in any case`, async (folder) => {
    const { bytes } = await ok(["encode", save(folder, `in put.${extension}`, text)]);
    assertEquals(bytes, (await ok(`encode - --from ${kind}`, text)).bytes);
    const packed = save(folder, `in put.${extension}.GZ`, gzipSync(text));
    assertEquals((await ok(["encode", packed])).bytes, bytes);
  });

  Deno.test(`${kind} that is not UTF-8 is refused with its line, until --encoding`, async () => {
    const line = text.slice(0, text.indexOf("é")).split("\n").length;
    for (const end of ["\n", "\r\n", "\r"]) {
      const bytes = windows1252(text.replaceAll("\n", end));
      await fails(2, `encode - --from ${kind}`, RegExp(`line ${line}\\b.*--encoding`), bytes);
      assertEquals((await read(`--from ${kind} --encoding windows-1252`, bytes)).value, value);
    }
  });

  Deno.test(`${kind} keeps decomposed accents, until --normalize`, async () => {
    const decomposed = text.normalize("NFD");
    assertEquals("café" in (await read(`--from ${kind}`, decomposed)).value, false);
    assertEquals((await read(`--from ${kind} --normalize nfc`, decomposed)).value, value);
  });
}

Deno.test("a bad byte far into a stream is traced to its line", async () => {
  const chunks = [utf8("a\r\n".repeat(500) + "b\r"), utf8("\nc\n"), Uint8Array.of(0x64, 0xe9)];
  assertMatch((await trp("encode - --from lines", { input: chunks })).err, /line 503:/);
  const broken = concat([utf16("\ufeffa\nb\n", true), Uint8Array.of(0x00, 0xd8, 0x0a, 0x00)]);
  await fails(2, "encode - --from lines", /line 3: it is not UTF-16le/, broken);
});

Deno.test("a byte-order mark outranks --encoding, and a later U+FEFF is text", async () => {
  const chunks = [utf8("\ufeffé\n"), utf8("\ufeffb\n")];
  const { value } = await read("--from lines --encoding cp1252", chunks);
  assertEquals(value, { é: null, "\ufeffb": null });
});

Deno.test("UTF-16 is not cut inside a unit that holds the byte of a line end", async () => {
  const pieces = inPieces(utf16("\ufeff上\u0a0d😀\nĊ\u0d00", true), new Random(1));
  assertEquals((await read("--from lines", pieces)).value, { "上\u0a0d😀": null, "Ċ\u0d00": null });
});

Deno.test("a double-byte code page is read by its Windows name", async () => {
  const bytes = Uint8Array.of(0x95, 0x5c, 0x2c, 0x83, 0x7c, 0x0a);
  assertEquals((await read("--from csv --no-header --encoding cp932", bytes)).value, { 表: "ポ" });
});

Deno.test("a NUL in UTF-8 is text", async () => {
  assertEquals((await read("--from lines", "ab\0\ncd\n")).value, { "ab\0": null, cd: null });
});

Deno.test("--normalize sees through JSON's escapes, and cannot change syntax", async () => {
  const { value } = await read("--normalize NFC", '{"e\\u0301":"\\n\u0303"}');
  assertEquals(value, { é: "\n\u0303" });
  assertEquals((await read("--from csv --normalize NFKC", "k,v\na，b,c")).value, { "a,b": "c" });
});

Deno.test("files that are not text are named for what they are", async () => {
  const cases: [number[] | Uint8Array, RegExp][] = [
    [[0x28, 0xb5, 0x2f, 0xfd], /Zstandard/],
    [utf8("PAR1\x15\0"), /Parquet/],
    [[0x50, 0x4b, 3, 4], /workbook/],
    [[0xff, 0xfe, 0, 0, 0x61, 0, 0, 0], /UTF-32/],
    [encodeKeys(["a"]), /trp merge/],
  ];
  for (const [bytes, cause] of cases) {
    for (const kind of ["json", "csv"]) {
      await fails(2, `encode - --from ${kind}`, cause, Uint8Array.from(bytes));
    }
  }
});

Deno.test("gzip that is cut off or damaged is refused, wherever that is", async () => {
  const packed = gzipSync("apple\nfig\nyam\n");
  for (let length = 2; length < packed.length; length++) {
    await fails(2, "encode - --from lines", /gzip: it is cut off/, packed.subarray(0, length));
  }
  packed[packed.length - 6] ^= 1;
  await fails(2, "encode - --from lines", /gzip: it is cut off or damaged/, packed);
});

Deno.test("a browser's own gunzip reads and refuses the same, and passes on a read's fault", async () => {
  const text = Array.from({ length: 50_000 }, (_, i) => i).join("\n");
  const packed = gzipSync(text);
  const unpack = async (chunks: Iterable<Uint8Array>) => {
    const parts = [];
    for await (const part of gunzipped(chunks)) parts.push(part);
    return new TextDecoder().decode(concat(parts));
  };
  assertEquals(await unpack([packed.subarray(0, 1), packed.subarray(1)]), text);
  await assertRejects(() => unpack([packed.subarray(0, -1)]), Error, "cut off");
  function* failing() {
    yield packed.subarray(0, 100);
    throw new RangeError("the disk is gone");
  }
  await assertRejects(() => unpack(failing()), RangeError, "the disk is gone");
});

Deno.test("an input that ends inside a character is said to be cut off", async () => {
  await fails(2, "encode - --from lines", /line 2: .*cut off/, utf8("a\n€").subarray(0, -1));
  await fails(
    2,
    "encode - --from lines",
    /line 2: .*cut off/,
    utf16("\ufeffa\nb", true).subarray(0, -1),
  );
});

Deno.test("the mark that DOS puts at the end of a file is no key", async () => {
  assertEquals(await read("--from csv", "k,v\r\na,1\r\n\x1a"), { value: { a: "1" }, err: "" });
});

testInFolder(
  "a list that is some other kind of file names the flags that read it",
  async (folder) => {
    const cases: [string, string, unknown][] = [
      ["the 2313\nof 1315\nand 1299\n", "--from csv --delimiter ' ' --no-header", {
        the: "2313",
        of: "1315",
        and: "1299",
      }],
      ["   12 the\n    7 of\n", "--from csv --delimiter ' ' --trim --key 2 --no-header", {
        the: "12",
        of: "7",
      }],
      ["a;x\nb;y\n", "--from csv --delimiter ';' --no-header", { a: "x", b: "y" }],
      ['{"key":"a"}\n', "--from jsonl", { a: null }],
    ];
    for (const [text, flags, value] of cases) {
      const path = save(folder, "a.txt", text);
      const { err } = await ok(["encode", path]);
      assertStringIncludes(err, "line 1");
      assertStringIncludes(err, `use ${flags}, else --from lines`);
      const words = flags.match(/'.'|\S+/g)!.map((word) => word.replaceAll("'", ""));
      const { bytes } = await ok(["encode", path, ...words]);
      assertEquals(JSON.parse((await ok("decode -", bytes)).out), value);
      assertEquals((await read("--from lines", text.replace(/^ +/gm, ""))).err, "");
    }
    for (
      const clean of [
        "Smith, John\nLee, Ann\n",
        "Route 66\nHigh Street\n",
        "3\n4\n#tag\n",
        "a/b\nc/d\n",
      ]
    ) {
      assertEquals((await ok(["encode", save(folder, "a.txt", clean)])).err, "");
    }
    const late = save(
      folder,
      "a.txt",
      `${Array.from({ length: 9000 }, (_, i) => `w${i}\n`).join("")}a\t1\n`,
    );
    assertMatch((await ok(["encode", late])).err, /tab inside a key \(line 9001\).*--from tsv/);
  },
);

Deno.test("a Hunspell dictionary is named for what it is", async () => {
  const { err } = await read("--from lines", "3\nhello/MS\nworld/S\nwork/ADGS\n");
  assertMatch(err, /line 1 .*Hunspell.*expand its affixes first/);
  assertEquals((await read("--from lines", "1\nAC/DC\nand/or\nant\n")).err, "");
});

Deno.test("a list's comments are kept with a warning, or left out by --comment", async () => {
  const text = "# stop words\na\n#b\n";
  assertMatch((await read("--from lines", text)).err, /line 1\).*--comment '#'/);
  assertEquals(await read("--from lines --comment #", text), { value: { a: null }, err: "" });
  const kept = { "# stop words": null, a: null, "#b": null };
  assertEquals(await read("--from lines --comment none", text), { value: kept, err: "" });
  assertEquals((await read("--from lines --skip-lines 2", text)).value, { "#b": null });
});

testInFolder("a kind that is in doubt is asked for", async (folder) => {
  await fails(2, ["encode", save(folder, "words", "apple\n")], /line 1.*use --from lines/);
  await fails(2, ["encode", save(folder, "a.txt", "k\tv\na\t1\n")], /--from tsv or --from lines/);
  await fails(2, ["encode", save(folder, "a.json", '{"a":1} x')], /line 1, column 9, [^;]*$/);
  assertEquals((await read("--from lines", "a\tb\n")).value, { "a\tb": null });
});

Deno.test("white space around a key is kept with a warning, or removed by --trim", async () => {
  const { value, err } = await read("--from lines", "a\nb \n c\n");
  assertEquals(value, { a: null, "b ": null, " c": null });
  assertMatch(err, /line 2 and 1 more.*--trim/);
  const trimmed = await read("--from csv --trim", 'k,v\n a , "1,2"\nb,\tc\n');
  assertEquals(trimmed, { value: { a: "1,2", b: "c" }, err: "" });
});

Deno.test("of repeated keys the last wins, and they are counted", async () => {
  const cases: [string, string, unknown][] = [
    ["--from lines", "a\nb\na\na", { a: null, b: null }],
    ["--from csv", "k,v\na,1\na,2\na,3", { a: "3" }],
    ["--from csv", "k,v,w\na,1,1\na,2,2\na,3,", { a: { v: "3", w: "" } }],
    ["--from jsonl", '{"key":"a"}\n{"key":"a","value":1}\n{"key":"a","value":[]}', { a: [] }],
    ["--from json", '{"a":1,"a":{"b":[1],"b":2}}', { a: { b: 2 } }],
  ];
  for (const [flags, text, value] of cases) {
    const lost = flags !== "--from csv" ? "" : ", so 2 rows were dropped; the key is column 'k': " +
      "choose another with --key, or keep every row with --table and no key";
    const err = `trp: standard input: 2 repeated keys; the last wins${lost}\n`;
    assertEquals(await read(flags, text), { value, err });
  }
});

Deno.test("an input with no entries is an empty file, with a warning", async () => {
  for (const [kind, text] of [["lines", "\n"], ["jsonl", ""], ["csv", ""], ["csv", "k,v\n"]]) {
    const err = "trp: standard input: found no entries\n";
    assertEquals(await read(`--from ${kind}`, text), { value: {}, err });
  }
});

Deno.test("a limit that is passed is reported, with the line or the way out", async () => {
  await fails(2, "encode - --from lines", /line 2: .*limit/, `a\n${"b".repeat(2 ** 20 + 1)}`);
  const keys = Array.from({ length: 250 }, (_, i) => Uint8Array.of(i).toBase64());
  const lines = keys.map((key) => `{"keyBase64":"${key}"}`).join("\n");
  await fails(2, "encode - --from jsonl", /dense/, lines);
  await ok("encode - --from jsonl --format dense", lines);
});

Deno.test("JSON of one long line in UTF-16 is transcoded a piece at a time", async () => {
  // U+2C2C and U+012C have the byte of a comma in them.
  const text = JSON.stringify(Array(50_000).fill("\u2c2c\u012c😀"));
  const units = Uint16Array.from({ length: text.length }, (_, i) => text.charCodeAt(i));
  const input = ReadableStream.from([new Uint8Array(units.buffer)]);
  const pieces = await Array.fromAsync(asUtf8(input, "utf-16le"));
  assertEquals(pieces.filter(({ length }) => length > 100_000), []);
  assertEquals(concat(pieces), utf8(text));
});
