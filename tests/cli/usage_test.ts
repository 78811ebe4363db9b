import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { Args } from "../../cli/args.ts";
import { UsageError } from "../../cli/errors.ts";
import { wrapParagraphs } from "../../cli/print/wrap.ts";
import { COMMANDS } from "../../cli/registry.ts";
import { encode } from "../../core/mod.ts";
import { fails, ok, ROOT, testInFolder, trp } from "./support.ts";

Deno.test("help lists every command, and no command at all is a usage error", async () => {
  const { out } = await ok("help");
  for (const name of Object.keys(COMMANDS)) assertStringIncludes(out, `\n  ${name} `);
  for (const alias of ["--help", "-h"]) assertEquals((await ok(alias)).out, out);
  const bare = await trp([]);
  assertEquals([bare.code, bare.out], [1, out]);
});

Deno.test("every command has its own help, within 80 columns", async () => {
  for (const name of Object.keys(COMMANDS)) {
    const { out } = await ok(["help", name]);
    assert(out.startsWith(`Usage: trp ${name} `));
    assertEquals(out.split("\n").filter((line) => line.length > 80), []);
    assertEquals((await ok([name, "--help"])).out, out);
  }
});

Deno.test("version prints the package's version", async () => {
  const { version } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  assert((await ok("version")).out.startsWith(`trp ${version} `));
  assertEquals((await ok("--version")).out, (await ok("version")).out);
});

Deno.test("a mistake in the command line exits with 1 and names it", async () => {
  const cases: [string, RegExp][] = [
    ["frob", /unknown command 'frob' \(try 'trp help'\)/],
    ["constructor", /unknown command/],
    ["help frob", /unknown command/],
    ["info", /expected FILE \(try 'trp help info'\)/],
    ["get file", /expected KEY/],
    ["info a b", /'b': too many/],
    ["encode a.csv b.trp", /'b.trp': too many arguments; an output is named with -o/],
    ["encode a --dense", /did you mean --format dense\?/],
    ["merge a --classic", /did you mean --format classic\?/],
    ["encode a --zzz", /no such flag \(try/],
    ["get a -frob", /no such flag; put -- before a key/],
    ["list a --frob", /--frob: no such flag/],
    ["list a --__proto__=1", /no such flag/],
    ["list a --json=no", /--json: got 'no', expected no value/],
    ["list a --limit", /--limit: expected N/],
    ["list a --limit -1", /--limit: got '-1'/],
    ["list a --limit 1e3", /--limit: got '1e3'/],
    ["fuzzy a b --distance 5", /from 0 to 4/],
    ["encode a --format tiny", /one of classic, dense/],
    ["encode a --encoding klingon", /--encoding: got 'klingon'/],
    ["encode a.csv --delimiter ab", /one character/],
    ["encode a -o=", /-o: expected FILE/],
    ["decode a --to csv --pretty", /--pretty on csv/],
    ["embed a --lang c --name 1x", /C identifier/],
    ["serve a --port 65536", /from 0 to 65535/],
    ["serve a --cors example", /an origin/],
    ["get - -", /both the file and the keys/],
  ];
  for (const [words, cause] of cases) await fails(1, words, cause);
});

Deno.test("a near miss of a command or a flag names the right one", async () => {
  const cases: [string, string][] = [
    ["encdoe a", "'encode'"],
    ["valid a", "'validate'"],
    ["INFO a", "'info'"],
    ["pack a", "'encode'"],
    ["help serach", "'search'"],
    ["encode a --fromat dense", "--format"],
    ["encode a --formt=dense", "--format"],
    ["encode a -format dense", "--format"],
    ["encode a --out b", "--output"],
    ["decode a --maxbytes 1", "--max-bytes"],
    ["list a --JSON", "--json"],
  ];
  for (const [words, meant] of cases) await fails(1, words, RegExp(`did you mean ${meant}\\?`));
  for (const words of ["xyzzy", "get a -x", "list a --colour"]) {
    await fails(1, words, /^(?!.*did you mean)/);
  }
});

Deno.test("a size is in bytes, or in powers of 1024", () => {
  const size = (text: string) =>
    new Args(["--n", text], { operands: [], flags: { n: { value: "SIZE", help: "" } }, run() {} })
      .size("n", 2048);
  const sizes = {
    "4096": 4096,
    "2k": 2048,
    "256M": 2 ** 28,
    "1.5GiB": 3 * 2 ** 29,
    "8 GB": 2 ** 33,
  };
  for (const [text, bytes] of Object.entries(sizes)) assertEquals(size(text), bytes);
  for (const text of ["M", "4096.5", "-1G", "1e9", "1X", "1iB", "99999999T"]) {
    assertThrows(() => size(text), UsageError, "such as 512K");
  }
  assertThrows(() => size("256"), UsageError, "at least 2K");
});

Deno.test("help refills paragraphs, and keeps indented lines apart", () => {
  const words = (count: number) => Array(count).fill("word").join(" ");
  const text = `one\ntwo\n\n${words(17)}:\n  trp a\n  trp b   ${words(15)}\nthree\nfour`;
  assertEquals(wrapParagraphs(text), [
    "one two",
    "",
    words(16),
    "word:",
    "  trp a",
    `  trp b   ${words(14)}`,
    "          word",
    "three four",
  ]);
});

Deno.test("keys are taken as typed", async () => {
  const keys = ["007", "1e3", "0x10", "true", "false", "-5", "", " ", "a=b", "-x", "--json", "-"];
  const file = encode(keys.map((key, i) => [key, i]));
  for (const [i, key] of keys.entries()) {
    assertEquals((await ok(["get", "-", "--json", "--", key], file)).out, `${i}\n`);
    if (i < 9) assertEquals((await ok(["get", "-", "--json", key], file)).out, `${i}\n`);
  }
});

Deno.test("a flag's value may follow it or an equals sign, and may start with a dash", async () => {
  const table = "-id,n\na,1\n";
  for (const flags of ["--key -id", "--key=-id"]) {
    const { bytes } = await ok(`encode - --from csv ${flags}`, table);
    assertMatch((await ok("list -", bytes)).out, /^a +string +"1"\n$/);
  }
});

testInFolder("a split file's index on disk says how it is read", async (folder) => {
  await ok(["split", "-", "-o", `${folder}/parts`], encode({ a: 1 }, { format: "dense" }));
  await fails(
    2,
    ["get", `${folder}/parts/index.json`, "a"],
    /split file, which is read from a URL/,
  );
});
