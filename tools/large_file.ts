// deno task test:large [GiB]
//
// Writes a dense file whose blocks alone pass 4 GiB, with large values after them, and queries it
// from disk and by ranges. It takes minutes, and 18 GB in the folder for temporary files.

import { fileURLToPath } from "node:url";
import { assert, assertEquals } from "@std/assert";
import { RemoteDict } from "../edge/mod.ts";
import { encodeStream, type SpillFile } from "../mod.ts";
import { Random } from "../tests/support/random.ts";

const GIB = Number(Deno.args[0] ?? 4.05);
/** Just short enough for a bucket. */
const VALUE_BYTES = 1000;
const COUNT = Math.ceil(GIB * 2 ** 30 / VALUE_BYTES);
/** One entry in so many has a large value. */
const LARGE_EVERY = 1000;
const QUERIES = 500;

/** Values are cut from noise that is far longer than any table of phrases, so they do not shrink. */
const NOISE = new Random(1).bytes(1 << 26);

const keyOf = (index: number): string => `key/${String(index).padStart(8, "0")}`;

function valueOf(index: number): Uint8Array {
  const length = index % LARGE_EVERY === 0 ? 20 * VALUE_BYTES : VALUE_BYTES;
  const start = index * 7919 % (NOISE.length - length);
  return NOISE.subarray(start, start + length);
}

function* entries(): Generator<[string, Uint8Array]> {
  for (let index = COUNT - 1; index >= 0; index--) yield [keyOf(index), valueOf(index)];
}

async function write(path: string): Promise<void> {
  using file = Deno.openSync(`${path}.spill`, { read: true, write: true, create: true });
  const seek = (at: number): Deno.FsFile => (file.seekSync(at, Deno.SeekMode.Start), file);
  const spill: SpillFile = {
    read: (buffer, { at }) => seek(at).readSync(buffer) ?? 0,
    write: (buffer, { at }) => seek(at).writeSync(buffer),
  };
  let last = "";
  const onProgress = (_: number, stage: string): void => {
    if (stage !== last) note(last = stage);
  };
  await Deno.writeFile(path, encodeStream(entries(), { spill, onProgress }));
  file.truncateSync();
}

/** The last entries, which lie past 4 GiB, the first, and some of each kind from all over. */
function indexesToAsk(): number[] {
  const random = new Random(2);
  const anywhere = Array.from({ length: QUERIES }, () => random.below(COUNT));
  const last = Array.from({ length: QUERIES }, (_, n) => COUNT - 1 - n);
  return [0, ...last, ...anywhere, ...anywhere.map((index) => index - index % LARGE_EVERY)];
}

async function trp(...args: string[]): Promise<string> {
  const cli = fileURLToPath(new URL("../cli.ts", import.meta.url));
  const command = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", cli, ...args],
    stderr: "inherit",
  });
  const { success, stdout } = await command.output();
  assert(success, `trp ${args[0]} failed`);
  return new TextDecoder().decode(stdout).trim();
}

async function queryFromDisk(path: string): Promise<void> {
  for (const index of [0, COUNT >> 1, COUNT - 1, COUNT - 1 - (COUNT - 1) % LARGE_EVERY]) {
    const printed = await trp("get", path, keyOf(index), "--json");
    assert(
      printed.includes(btoa(String.fromCharCode(...valueOf(index)))),
      `${keyOf(index)} differs`,
    );
  }
}

async function queryByRanges(path: string): Promise<void> {
  using file = Deno.openSync(path);
  const { size } = file.statSync();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const [start, wanted] = request.headers.get("range")!.match(/\d+/g)!.map(Number);
    const body = new Uint8Array(Math.min(wanted + 1, size) - start);
    file.seekSync(start, Deno.SeekMode.Start);
    for (let at = 0; at < body.length;) at += file.readSync(body.subarray(at))!;
    const headers = { "content-range": `bytes ${start}-${start + body.length - 1}/${size}` };
    return new Response(body, { status: 206, headers });
  });
  const dict = await RemoteDict.open(`http://127.0.0.1:${server.addr.port}/large.trp`);
  assertEquals(dict.size, COUNT);
  for (const { name, offset, bytes } of dict.info.sections) note(`${name}: ${bytes} at ${offset}`);
  assert(dict.info.sections.find(({ name }) => name === "blocks")!.bytes > GIB * 2 ** 30);
  for (const index of indexesToAsk()) assertEquals(await dict.get(keyOf(index)), valueOf(index));
  assertEquals(await dict.has(keyOf(COUNT)), false);
  assertEquals(await dict.count({ lt: keyOf(COUNT - 7) }), COUNT - 7);
}

function note(text: string): void {
  console.log(`${(performance.now() / 1000).toFixed(0).padStart(5)} s  ${text}`);
}

const folder = Deno.makeTempDirSync({ prefix: "triepack-large-" });
try {
  const path = `${folder}/large.trp`;
  await write(path);
  note(`wrote ${COUNT} entries in ${Deno.statSync(path).size} bytes`);
  await queryFromDisk(path);
  note("queried from disk");
  await queryByRanges(path);
  note("queried by ranges");
  note(await trp("validate", path));
} finally {
  Deno.removeSync(folder, { recursive: true });
}
