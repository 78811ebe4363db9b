import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { COMMANDS, loadCommand } from "../../cli/registry.ts";
import { encode } from "../../core/mod.ts";
import { fails, ok, ROOT, trp } from "./support.ts";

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
    ["list a --frob", /--frob: no such flag/],
    ["list a --__proto__=1", /no such flag/],
    ["list a --json=no", /--json: got 'no', expected no value/],
    ["list a --limit", /--limit: expected N/],
    ["list a --limit -1", /--limit: got '-1'/],
    ["list a --limit 1e3", /--limit: got '1e3'/],
    ["fuzzy a b --distance 5", /from 0 to 4/],
    ["encode a --format tiny", /one of classic, dense/],
    ["encode a --encoding klingon", /--encoding: got 'klingon'/],
    ["encode a.json --key id", /--key on json/],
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
