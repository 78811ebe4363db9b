// The command as a real process, with only the permissions that it asks for.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { encode, encodeKeys } from "../../core/mod.ts";
import { HOST } from "./hosted.ts";
import { COMMAND, IS_WINDOWS, namesIn, ROOT, save, testInFolder } from "./support.ts";

const DENO = Deno.execPath();

function start([program, ...args]: string[], cwd: string, stdin: "null" | "piped" = "null") {
  const options = { args, cwd, stdin, env: { NO_COLOR: "1" } };
  return new Deno.Command(program, { ...options, stdout: "piped", stderr: "piped" }).spawn();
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

/** `commandFor` is given the permissions that Deno needs. */
async function assertWorks(folder: string, commandFor: (allowed: string[]) => string[]) {
  const run = (allowed: string[], words: string) =>
    finish(start([...commandFor(allowed), ...words.split(" ")], folder));
  save(folder, "a.csv", "town;code;area\nLeeds;0113;551\n");
  const encoded = await run(["-R", "-W"], "encode a.csv --format dense -o a.trp");
  assertMatch(encoded.err, /^Encoded \d+ bytes -> a.trp\n$/);
  assertEquals(await run(["-R"], "get a.trp --json Leeds -- -x"), {
    code: 3,
    out: '{"key":"Leeds","value":{"area":"551","code":"0113"}}\n',
    err: "trp: key '-x' not found\n",
  });
}

const denoRunning = (script: string) => (allowed: string[]) => [
  DENO,
  "run",
  "--quiet",
  "--no-prompt",
  ...allowed,
  script,
];

testInFolder(
  "it runs as a process",
  (folder) => assertWorks(folder, HOST ? () => COMMAND : denoRunning(`${ROOT}cli.ts`)),
);

testInFolder("it runs as a bundle, which imports nothing as it starts", async (folder) => {
  const bundle = `${folder}/trp.js`;
  const { code, err } = await finish(start([DENO, "bundle", "-q", "-o", bundle, "cli.ts"], ROOT));
  assertEquals(code, 0, err);
  assertEquals(Deno.readTextFileSync(bundle).match(/^import .*|\bimport\("(?!node:).*/gm), null);
  await assertWorks(folder, denoRunning(bundle));
}, HOST !== undefined);

testInFolder("large input and output pass through pipes whole, however slow", async (folder) => {
  const lines = Array.from({ length: 60_000 }, (_, i) => `ключ${1e5 + i}\n`).join("");
  const encoder = start([...COMMAND, "encode", "-", "--from", "lines"], folder, "piped");
  const decoder = start([...COMMAND, "decode", "-", "--to", "lines"], folder, "piped");
  await Promise.all([
    new Blob([lines]).stream().pipeTo(encoder.stdin),
    encoder.stdout.pipeTo(decoder.stdin),
    encoder.stderr.cancel(),
    encoder.status,
  ]);
  await new Promise((resume) => setTimeout(resume, 300));
  assertEquals(await finish(decoder), { code: 0, out: lines, err: "" });
});

testInFolder("a named pipe is read as a file is", async (folder) => {
  save(folder, "a.trp", encode({ a: 1 }));
  const script = 'mkfifo pipe && { cat a.trp > pipe & exec "$@" get pipe a --json; }';
  const result = await finish(start(["sh", "-c", script, "sh", ...COMMAND], folder));
  assertEquals(result, { code: 0, out: "1\n", err: "" });
}, IS_WINDOWS);

testInFolder("a path that needs every permission says whose flag that is", async (folder) => {
  const { code, err } = await finish(start([...COMMAND, "info", "/dev/shm/a.trp"], folder));
  assertEquals(code, 2);
  assertMatch(err, /^trp: \/dev\/shm\/a.trp: .*give -A to 'deno run' or 'deno install'/);
}, IS_WINDOWS || HOST !== undefined);

Deno.test("a lookup loads no package, no remote reader and no other command", async () => {
  for (const entry of ["cli.ts", "cli/commands/get.ts"]) {
    const { modules } = JSON.parse(
      (await finish(start([DENO, "info", "--json", entry], ROOT))).out,
    );
    type Module = {
      specifier: string;
      dependencies?: { code?: { specifier: string }; isDynamic?: boolean }[];
    };
    const loaded = new Set([modules.find((m: Module) => m.specifier.endsWith(entry)).specifier]);
    for (const specifier of loaded) {
      const { dependencies = [] }: Module = modules.find((m: Module) => m.specifier === specifier);
      for (const { code, isDynamic } of dependencies) {
        if (code && !isDynamic) loaded.add(code.specifier);
      }
    }
    const unwanted = /^(node|npm):|\/(edge|codecs)\/|commands\/(?!get)/;
    assert(loaded.size > 5);
    const names = [...loaded].map((specifier) =>
      specifier.replace(new URL("../..", import.meta.url).href, "/")
    );
    assertEquals(names.filter((name) => unwanted.test(name)), []);
  }
});

testInFolder("a reader that leaves early ends a listing quietly", async (folder) => {
  const child = start([...COMMAND, "list", saveLong(folder)], folder);
  for await (const _first of child.stdout) break;
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

for (const signal of ["SIGINT", "SIGKILL"] as const) {
  testInFolder(`the old file survives ${signal} in the middle of a write`, async (folder) => {
    const words = ["decode", saveLong(folder), "--to", "csv", "-o", save(folder, "old", "old")];
    using watcher = Deno.watchFs(folder);
    const child = start([...COMMAND, ...words], folder);
    for await (const { paths } of watcher) if (paths[0].endsWith(".tmp")) break;
    child.kill(signal);
    assertEquals((await finish(child)).code, signal === "SIGINT" ? 130 : 137);
    assertEquals(Deno.readTextFileSync(`${folder}/old`), "old");
    if (signal === "SIGINT") assertEquals(namesIn(folder), ["long.trp", "old"]);
  }, IS_WINDOWS);
}

testInFolder("the old file survives running out of room, and nothing is left", async (folder) => {
  const words = ["merge", saveLong(folder), "-o", save(folder, "old", "old")];
  // Deno's own cache of code is a file too.
  const command = HOST ? COMMAND : COMMAND.toSpliced(2, 0, "--no-code-cache");
  const script = 'ulimit -f 16000 && exec "$@"';
  const limited = start(["sh", "-c", script, "sh", ...command, ...words], folder);
  const { code, err } = await finish(limited);
  assertEquals([code, namesIn(folder)], [2, ["long.trp", "old"]], err);
  assertMatch(err, /^trp: .*old: Cannot write file: File too large\n$/);
  assertEquals(Deno.readTextFileSync(`${folder}/old`), "old");
}, IS_WINDOWS);

testInFolder("a build to standard output needs no right to write, at any size", async (folder) => {
  const keys = Array.from({ length: 3000 }, (_, i) => `${i * 7919 % 3001}.`.repeat(200));
  save(folder, "keys", keys.join("\n"));
  const command = COMMAND.filter((word) => word !== "--allow-write");
  const words = "encode keys --from lines --format dense --memory 1M --threads 1".split(" ");
  const { code, stdout, stderr } = await start([...command, ...words], folder).output();
  assertMatch(new TextDecoder().decode(stderr), /^trp: using memory beyond the budget.*--tmp\n$/);
  assertEquals([code, stdout], [0, encodeKeys(keys, { format: "dense" })]);
}, HOST !== undefined);
