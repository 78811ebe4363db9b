// What the command does to keep a user's files safe, and to say what has become of one.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { builtin } from "../../cli/runtime/mod.ts";
import { Dict, encode } from "../../core/mod.ts";
import { HOST } from "./hosted.ts";
import { COMMAND, fails, IS_WINDOWS, namesIn, ok, save, testInFolder, trp } from "./support.ts";

testInFolder("the file that standard input comes from is not written over", (folder) => {
  const shell = (words: string) =>
    spawnSync("sh", ["-c", `"$@" ${words}`, "sh", ...COMMAND], { cwd: folder, encoding: "utf8" });
  save(folder, "s.json", '{"a":1}');
  save(folder, "s.trp", encode({ a: 1 }));
  Deno.symlinkSync("s.json", `${folder}/link`);
  for (
    const words of [
      "encode - -o s.json < s.json",
      "encode /dev/stdin -o link < s.json",
      "decode - -o s.trp < s.trp",
      "patch s.trp - -o s.json < s.json",
    ]
  ) {
    const { status, stderr } = shell(words);
    assertEquals([status, /it is the input/.test(stderr)], [1, true], words + stderr);
  }
  assertEquals(Deno.readTextFileSync(`${folder}/s.json`), '{"a":1}');
  assertEquals(shell("encode - -o s.trp < s.json").status, 0);
}, IS_WINDOWS);

Deno.test("a .trp file that a shell has saved as text is told from a text file", async () => {
  const asText = (bytes: Uint8Array) => "\ufeff" + Buffer.from(bytes).toString("latin1") + "\r\n";
  for (const format of ["classic", "dense"] as const) {
    const text = asText(encode({ a: 1 }, { format }));
    const saved = {
      "UTF-16LE": Buffer.from(text, "utf16le"),
      "UTF-16BE": Buffer.from(text, "utf16le").swap16(),
      "UTF-8": Buffer.from(text),
    };
    for (const [encoding, bytes] of Object.entries(saved)) {
      const cause = RegExp(`saved as ${encoding} text, as by PowerShell's >.*with -o FILE`);
      for (const words of ["get - a", "decode -"]) await fails(2, words, cause, bytes);
    }
  }
  await fails(2, "info -", /pack it first/, Buffer.from("\ufeffTRP,name\r\n", "utf16le"));
  await fails(2, "info -", /web page/, Buffer.from("\ufeff<html>", "utf16le"));
});

/** Encodes over an old file while renames fail as on Windows, and with no real waits. */
async function encodeWhileInUse(folder: string, code: string, failures: number) {
  const path = save(folder, "out.trp", "old");
  const fs = builtin("node:fs");
  const [{ renameSync }, { setTimeout }] = [fs, globalThis];
  let tries = 0;
  fs.renameSync = (from, to) => {
    if (++tries > failures) return renameSync(from, to);
    throw Object.assign(new Error(`${code}: not now, rename '${from}' -> '${to}'`), { code });
  };
  globalThis.setTimeout = (resume) => setTimeout(resume);
  try {
    const result = await trp(["encode", "-", "-o", path], { input: '{"a":1}' });
    return { ...result, tries, path };
  } finally {
    fs.renameSync = renameSync;
    globalThis.setTimeout = setTimeout;
  }
}

testInFolder("a rename is tried again while the old file is in use", async (folder) => {
  for (const fault of ["EPERM", "EBUSY", "EACCES"]) {
    const { code, path } = await encodeWhileInUse(folder, fault, 3);
    assertEquals([code, Dict.open(Deno.readFileSync(path)).get("a")], [0, 1]);
    assertEquals(namesIn(folder), ["out.trp"]);
  }
}, Boolean(HOST));

testInFolder("a build that cannot take the old file's place is kept, and named", async (folder) => {
  for (const [fault, isRetried] of [["EPERM", true], ["EIO", false]] as const) {
    const { code, err, tries, path } = await encodeWhileInUse(folder, fault, Infinity);
    assertEquals([code, tries > 1, Deno.readTextFileSync(path)], [2, isRetried, "old"]);
    const [, kept] = err.match(/Cannot replace file: Not now; .* kept as (.+\.tmp): /)!;
    assertEquals(Dict.open(Deno.readFileSync(kept)).get("a"), 1);
  }
}, Boolean(HOST));

Deno.test("embed refuses a name that C has taken, and warns of one that C++ has", async () => {
  const file = encode({ a: 1 });
  for (const name of ["int", "static", "_Bool", "size_t", "NULL"]) {
    await fails(1, `embed - --lang c --name ${name}`, /a name that C leaves free, such as/, file);
  }
  for (const name of ["class", "bool", "typeof", "linux", "main", "__LINE__", "_BitInt"]) {
    const { out, err } = await ok(`embed - --lang c --name ${name}`, file);
    assert(out.includes(`${name}_len`));
    assertMatch(err, /is reserved by .*, and may not compile; try [a-zA-Z]\w*_trp\n$/);
  }
  for (const name of ["integer", "Int", "_words"]) {
    assertEquals((await ok(`embed - --lang c --name ${name}`, file)).err, "");
  }
});

Deno.test("get takes a dot for the whole file, unless it has a key of that name", async () => {
  for (const format of ["classic", "dense"]) {
    const rootOf = async (json: string) =>
      (await ok("get - . --json", (await ok(`encode - --format ${format}`, json)).bytes)).out;
    for (const json of ['{"a":{"b":[1]}}', "[1,[2]]", '"text"', '{"a":1,"b":"c"}', "{}"]) {
      assertEquals(await rootOf(json), `${json}\n`);
    }
    assertEquals(await rootOf('{".":7,"a":[]}'), "7\n");
  }
  assertEquals((await ok("get - . --json", encode({ "a.b": 1 }))).out, '{"a.b":1}\n');
});

Deno.test("get shows how to quote a name with a dot, if the path then leads somewhere", async () => {
  const { bytes } = await ok("encode -", '{"v1":{},"v1.2":{"ok":[{"a.b.c":1}]}}');
  const { code, err } = await trp("get - v1.2.ok[0].a.b.c", { input: bytes });
  const [, path] = err.match(/not found; .* as in '(.+)'\n$/)!;
  assertEquals([code, (await ok(`get - ${path} --json`, bytes)).out], [3, "1\n"]);
  await fails(3, "get - v1.2.no", /not found\n$/, bytes);
});

Deno.test("get on a file of suggestions names the command that queries it", async () => {
  const { bytes } = await ok("encode - --from lines --suggest", "Leeds\n");
  assertMatch((await trp("get - Leeds", { input: bytes })).err, /'trp suggest' queries it/);
});
