import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { crc32 } from "../../bitstream/crc32.ts";
import { Dict, encode } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { fails, ok, trp } from "./support.ts";

const TEXT = '{"a":1,"c":{"x":"Leeds","y":[1.5,true,null]}}';
const CLASSIC = encodeJsonText(TEXT);
const DENSE = encodeJsonText(TEXT, { format: "dense" });

Deno.test("info starts with the C reference's lines", async () => {
  assertEquals((await ok("info -", CLASSIC)).out.split("\n").slice(0, 12), [
    "File:       -",
    "Format:     TRP v1.0",
    "Keys:       6",
    "Size:       108 bytes",
    "Checksum:   CRC-32 (valid)",
    "Trie mode:  bit",
    "Value mode: byte",
    "BPS:        5",
    "Suffix:     no",
    "Compact:    no",
    "Layout:     classic",
    "Content:    JSON document",
  ]);
});

Deno.test("dump starts with the C reference's lines", async () => {
  assertEquals((await ok("dump -", CLASSIC)).out.split("\n").slice(0, 15), [
    "── Header (32 bytes) ──",
    "54 52 50 00 01 00 00 01 00 00 00 06 00 00 00 9a ",
    "00 00 01 9d 00 00 00 00 00 00 02 3d 00 00 00 00 ",
    "",
    "Magic: TRP\\0",
    "",
    "── Structure ──",
    "Version:    1.0",
    "Keys:       6",
    "BPS:        5",
    "Trie mode:  bit",
    "Value mode: byte",
    "Checksum:   CRC-32",
    "Has values: yes",
    "Total:      108 bytes",
  ]);
});

Deno.test("info and dump account for every byte, as text and as JSON", async () => {
  for (const file of [CLASSIC, DENSE]) {
    const { info } = Dict.open(file);
    for (const command of ["info", "dump"]) {
      const { out } = await ok(`${command} -`, file);
      const rows = [...out.matchAll(/^(\S.*?) +(\d+) +(\d+) +[\d.]+%/gm)];
      const sections = rows.map(([, name, offset, bytes]) => ({
        name,
        offset: +offset,
        bytes: +bytes,
      }));
      assertEquals(sections, info.sections);
      const facts = JSON.parse((await ok(`${command} - --json`, file)).out);
      assertEquals(facts, { ...facts, ...info });
    }
  }
});

Deno.test("dump shows the header of a file that it cannot open, as the reference does", async () => {
  const { out } = await ok("dump -", "\x1b[2Jnot a trie");
  assertMatch(out, /^1b 5b 32 4a .*Magic: \\u001b\[2J.*Could not parse structure: .*magic/ms);
  assertMatch(JSON.parse((await ok("dump - --json", "")).out).error, /cut off/);
});

Deno.test("validate reports on standard output, and exits with 2 for a bad file", async () => {
  assertEquals((await ok("validate -", CLASSIC)).out, "-: valid (6 keys, 108 bytes)\n");
  assertEquals(JSON.parse((await ok("validate - --json", DENSE)).out), {
    file: "-",
    valid: true,
    keys: 6,
    bytes: DENSE.length,
  });
  const cut = await trp("validate - --json", { input: CLASSIC.subarray(0, 50) });
  assertEquals([cut.code, JSON.parse(cut.out).code], [2, "TRUNCATED"]);
});

Deno.test("validate finds damage behind a good checksum", async () => {
  const file = encode({ ab: 1, ac: 2 });
  const view = new DataView(file.buffer);
  view.setUint32(8, 3);
  view.setUint32(file.length - 4, crc32(file.subarray(0, -4)));
  await ok("info -", file);
  const { code, out } = await trp("validate -", { input: file });
  assertEquals(code, 2);
  assert(out.startsWith("-: INVALID -- "));
});

Deno.test("info names a suggestions file, and validate checks its ranks", async () => {
  const file = encodeSuggestions(
    Array.from({ length: 99 }, (_, i) => ({ text: `a${i}`, weight: i })),
  );
  assertMatch((await ok("info -", file)).out, /^Content: +ranked suggestions$.*^suggestions +\d/ms);
  assertEquals(JSON.parse((await ok("info - --json", file)).out).content, "suggestions");
  await ok("validate -", file);

  // Its one page ends with the ranks. The checksums are mended, so that only they are wrong.
  const headBytes = Dict.open(file).info.sections[0].bytes;
  const view = new DataView(file.buffer, file.byteOffset);
  file[file.length - 1] ^= 1;
  view.setUint32(headBytes - 8, crc32(file.subarray(headBytes)));
  view.setUint32(headBytes - 4, crc32(file.subarray(0, headBytes - 4)));
  Dict.open(file).validate();
  const { code, out } = await trp("validate -", { input: file });
  assertEquals(code, 2);
  assertMatch(out, /INVALID -- .*ranks/);
});

Deno.test("each kind of bad file has its own message, under the file's name", async () => {
  const changed = (at: number) => CLASSIC.map((byte, i) => i === at ? byte ^ 2 : byte);
  const cases: [Uint8Array, RegExp][] = [
    [utf8(TEXT), /it is text, .*'trp encode'/],
    [Uint8Array.of(0xff, 0xfe, 0x61, 0), /it is text/],
    [Uint8Array.of(0x1f, 0x8b, 8, 0), /gzip/],
    [utf8("\n<!DOCTYPE html>"), /web page/],
    [utf8("version https://git-lfs.github.com/spec/v1\n"), /git lfs pull/],
    [Uint8Array.of(0x50, 0x4b, 3, 4), /magic/],
    [changed(4), /version is 3/],
    [changed(60), /checksum is 0x/],
    [CLASSIC.subarray(0, 70), /cut off/],
    [DENSE.subarray(0, -1), /cut off/],
  ];
  for (const words of ["info -", "list -", "get - a", "decode -", "merge -", "embed -"]) {
    for (const [file, cause] of cases) await fails(2, words, cause, file);
    assertStringIncludes((await trp(words)).err, "trp: standard input: ");
  }
  await fails(2, "info no/such.trp", /^trp: no\/such.trp: [^:]*$/);
  await fails(2, "encode no/such.csv", /^trp: no\/such.csv: [^:]*$/);
});
