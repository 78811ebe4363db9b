// The command as a real process, with only the permissions that it asks for.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { encode, encodeKeys } from "../../core/mod.ts";
import { IS_WINDOWS, namesIn, ROOT, save, testInFolder } from "./support.ts";

const SOURCE = `${ROOT}cli.ts`;
const ALLOWED = ["--allow-read", "--allow-write", "--allow-net"];

function start(args: string[], cwd: string, program = Deno.execPath()) {
  const env = { NO_COLOR: "1" };
  return new Deno.Command(program, { args, cwd, env, stdout: "piped", stderr: "piped" }).spawn();
}

async function finish(child: Deno.ChildProcess) {
  const { code, stdout, stderr } = await child.output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

/** A file whose lines take far longer to write than a test takes to interfere. */
function saveLong(folder: string) {
  const text = "x".repeat(1000);
  const entries = Array.from({ length: 20_000 }, (_, i) => [`key${i}`, text] as const);
  return save(folder, "long.trp", encode(entries));
}

async function assertWorks(script: string, folder: string) {
  const run = (allowed: string[], words: string) =>
    finish(start(["run", "--quiet", ...allowed, script, ...words.split(" ")], folder));
  save(folder, "a.csv", "town;code;area\nLeeds;0113;551\n");
  const encoded = await run(ALLOWED.slice(0, 2), "encode a.csv --format dense -o a.trp");
  assertMatch(encoded.err, /^Encoded \d+ bytes -> a.trp\n$/);
  assertEquals(await run(["--allow-read"], "get a.trp --json Leeds -- -x"), {
    code: 3,
    out: '{"key":"Leeds","value":{"area":"551","code":"0113"}}\n',
    err: "trp: key '-x' not found\n",
  });
}

testInFolder("it runs as source", (folder) => assertWorks(SOURCE, folder));

testInFolder("it runs as a bundle, which imports nothing", async (folder) => {
  const bundle = `${folder}/trp.js`;
  const { code, err } = await finish(start(["bundle", "--quiet", "-o", bundle, SOURCE], ROOT));
  assertEquals(code, 0, err);
  assertEquals(Deno.readTextFileSync(bundle).match(/^import .*|\bimport\(".*/gm), null);
  await assertWorks(bundle, folder);
});

Deno.test("a lookup loads no package, no encoder and no other command", async () => {
  for (const entry of ["cli.ts", "cli/commands/get.ts"]) {
    const { modules } = JSON.parse((await finish(start(["info", "--json", entry], ROOT))).out);
    type Module = { specifier: string; dependencies?: { code?: { specifier: string }; isDynamic?: boolean }[] };
    const loaded = new Set([modules.find((m: Module) => m.specifier.endsWith(entry)).specifier]);
    for (const specifier of loaded) {
      const { dependencies = [] }: Module = modules.find((m: Module) => m.specifier === specifier);
      for (const { code, isDynamic } of dependencies) if (code && !isDynamic) loaded.add(code.specifier);
    }
    const unwanted = /^(node|npm):|\/(encode|write|edge|suggest|codecs)\/|commands\/(?!get)/;
    assert(loaded.size > 5);
    const names = [...loaded].map((specifier) =>
      specifier.replace(new URL("../..", import.meta.url).href, "/")
    );
    assertEquals(names.filter((name) => unwanted.test(name)), []);
  }
});

testInFolder("a reader that leaves early ends a listing quietly", async (folder) => {
  const child = start(["run", "--quiet", ...ALLOWED, SOURCE, "list", saveLong(folder)], folder);
  for await (const _first of child.stdout) break;
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

for (const signal of ["SIGINT", "SIGKILL"] as const) {
  testInFolder(`the old file survives ${signal} in the middle of a write`, async (folder) => {
    const words = ["decode", saveLong(folder), "--to", "csv", "-o", save(folder, "old", "old")];
    using watcher = Deno.watchFs(folder);
    const child = start(["run", "--quiet", ...ALLOWED, SOURCE, ...words], folder);
    for await (const { paths } of watcher) if (paths[0].endsWith(".tmp")) break;
    child.kill(signal);
    assertEquals((await finish(child)).code, signal === "SIGINT" ? 130 : 137);
    assertEquals(Deno.readTextFileSync(`${folder}/old`), "old");
    if (signal === "SIGINT") assertEquals(namesIn(folder), ["long.trp", "old"]);
  }, IS_WINDOWS);
}

testInFolder("the old file survives running out of room, and nothing is left", async (folder) => {
  const words = ["merge", saveLong(folder), "-o", save(folder, "old", "old")];
  const deno = [Deno.execPath(), "run", "--quiet", "--no-code-cache", ...ALLOWED, SOURCE, ...words];
  const limited = start(["-c", 'ulimit -f 16000 && exec "$@"', "sh", ...deno], folder, "sh");
  const { code, err } = await finish(limited);
  assertEquals([code, namesIn(folder)], [2, ["long.trp", "old"]], err);
  assertMatch(err, /^trp: .*old: Cannot write file: File too large\n$/);
  assertEquals(Deno.readTextFileSync(`${folder}/old`), "old");
}, IS_WINDOWS);

testInFolder("serve listens on loopback, and reports a port that is taken", async (folder) => {
  const words = [
    "run",
    "--quiet",
    ...ALLOWED,
    SOURCE,
    "serve",
    save(folder, "a", encodeKeys(["a"])),
  ];
  const child = start([...words, "--port", "0", "--cors", "*"], folder);
  try {
    let note = "";
    for await (const chunk of child.stderr.pipeThrough(new TextDecoderStream())) {
      if ((note += chunk).includes("\n")) break;
    }
    const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(note)!;
    const response = await fetch(`${url}get?key=a`);
    assertEquals(await response.json(), { key: "a", value: null });
    assertEquals(response.headers.get("access-control-allow-origin"), "*");
    const second = await finish(start([...words, "--port", port], folder));
    assertEquals(second.code, 2);
    assertMatch(second.err, /^trp: Cannot listen on 127.0.0.1 port \d+: .*--port/);
  } finally {
    child.kill();
    await Promise.all([child.status, child.stdout.cancel()]);
  }
});
