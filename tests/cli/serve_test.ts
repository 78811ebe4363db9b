import { assert, assertEquals, assertMatch } from "@std/assert";
import { crc32 } from "../../bitstream/mod.ts";
import { LocalService } from "../../cli/serving/local.ts";
import { RemoteService } from "../../cli/serving/remote.ts";
import type { Shell } from "../../cli/shell.ts";
import { encode } from "../../core/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { encodeTable } from "../../table/mod.ts";
import { wide } from "../edge/support.ts";
import { eventually, outcome } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { COMMAND, fails, IS_WINDOWS, save, testInFolder } from "./support.ts";

/** A file of many pages, in which every value starts with the file's name. */
function edition(name: string) {
  const random = new Random(name.charCodeAt(0));
  const entries = Array.from({ length: 400 }, (_, i) => [
    `key${i}`,
    name + random.text(1000, "0123456789abcdef"),
  ]);
  return encode(entries, { format: "dense" });
}

const [A, B, C] = ["A", "B", "C"].map(edition);
const DAMAGED = C.map((byte, i) => i === C.length - 9 ? byte ^ 1 : byte);

/** The one edition that an answer is from. */
async function editionOf(answer: Response | Promise<Response>) {
  const response = await answer;
  const text = await response.text();
  assertEquals(response.status, 200, text);
  const names = new Set(text.match(/(?<="value":")./g));
  assertEquals(names.size, 1);
  return [...names][0];
}

const renameOver = (folder: string, bytes: Uint8Array) =>
  Deno.renameSync(save(folder, "next", bytes), `${folder}/a.trp`);

async function startServer(...words: string[]) {
  const [program, ...args] = [...COMMAND, "serve", ...words, "--port", "0"];
  const child = new Deno.Command(program, { args, stdout: "null", stderr: "piped" }).spawn();
  let notes = "";
  const reading = child.stderr.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (notes += text) }));
  await eventually(() => notes.includes("\n"), true);
  const url = /on (http:\/\/127\.0\.0\.1:\d+\/)\n/.exec(notes)?.[1];
  assert(url, notes);
  return {
    url,
    // Without --unstable-no-legacy-abort, Deno has a note of its own when a signal is first read.
    notes: () => notes.split("\n").slice(1, -1).filter((note) => !note.startsWith("Deno.serve")),
    async [Symbol.asyncDispose]() {
      child.kill();
      await Promise.all([child.status, reading]);
    },
  };
}

/** An origin that answers ranges of `origin.file`, once `origin.gate` has resolved. */
function startOrigin(file: Uint8Array, headersOf = (_file: Uint8Array) => ({})) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const range = request.headers.get("range")!;
    origin.ranges.push(range);
    await origin.gate;
    const { file } = origin;
    if (file.length === 0) return new Response(null, { status: 404 });
    const [start, last] = range.match(/\d+/g)!.map(Number);
    const body = file.slice(start, last + 1);
    const sent = `bytes ${start}-${start + body.length - 1}/${file.length}`;
    return new Response(body, {
      status: 206,
      headers: { "content-range": sent, ...headersOf(file) },
    });
  });
  const origin = {
    file,
    gate: Promise.resolve(),
    ranges: [] as string[],
    url: `http://127.0.0.1:${server.addr.port}/a.trp`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
  return origin;
}

testInFolder("serve listens on loopback, and reports a port that is taken", async (folder) => {
  const path = save(folder, "a.trp", encode({ "é a": 1 }));
  await using server = await startServer(path, "--cors", "*");
  const response = await fetch(`${server.url}get?key=é+a`);
  assertEquals(await response.json(), { key: "é a", value: 1 });
  assertEquals(response.headers.get("access-control-allow-origin"), "*");

  const headers = { "if-none-match": response.headers.get("etag")! };
  assertEquals((await fetch(response.url, { headers })).status, 304);
  const head = await fetch(response.url, { method: "HEAD" });
  assertEquals([head.status, head.headers.get("content-length")], [200, "24"]);
  const post = await fetch(response.url, { method: "POST", body: "a" });
  assertEquals([post.status, Object.keys(await post.json())], [405, ["error"]]);

  const second = await outcome([...COMMAND, "serve", path, "--port", new URL(server.url).port]);
  assertEquals(second.code, 2);
  assertMatch(second.err, /^trp: Cannot listen on 127.0.0.1 port \d+: .* in use.*--port/);
});

testInFolder(
  "a suggestions file is served at /suggest, even in a dictionary's place",
  async (folder) => {
    await using server = await startServer(save(folder, "a.trp", A));
    renameOver(folder, encodeSuggestions([{ text: "São Paulo", weight: 2 }, { text: "Salta" }]));
    await eventually(() => server.notes().length, 1);
    const response = await fetch(`${server.url}suggest?q=sa`);
    assertEquals((await response.text()).match(/São Paulo|Salta/g), ["São Paulo", "Salta"]);
  },
  IS_WINDOWS,
);

testInFolder("a table is served from a file and from a URL", async (folder) => {
  const rows = Array.from({ length: 3000 }, (_, id) => ({ id, text: `${id}`.repeat(30) }));
  const file = encodeTable(rows, { key: "id" });
  await using origin = startOrigin(file);
  for (const path of [save(folder, "a.trp", file), origin.url]) {
    await using server = await startServer(path);
    const ask = async (path: string) => (await fetch(server.url + path)).json();
    assertEquals(await ask("rows?where=id>=2998&orderBy=-id"), { rows: [rows[2999], rows[2998]] });
    assertEquals(await ask("count?where=text^=77777"), { count: 3 });
    assertEquals(await ask("get?key=7"), { key: 7, value: rows[7] });
  }
});

testInFolder("serve does not start on a damaged file", async (folder) => {
  await fails(2, ["serve", save(folder, "a.trp", DAMAGED), "--port", "0"], /a\.trp: .*checksum/);
});

testInFolder("a replaced file is taken up with no failed or mixed answer", async (folder) => {
  const path = save(folder, "a.trp", A);
  await using server = await startServer(path);
  const ask = () => editionOf(fetch(`${server.url}search?prefix=key&limit=400`));
  /** Keeps asking until the server has said so many things; any bad answer fails the test. */
  const askUntilNotes = async (count: number) => {
    const seen = [];
    for (let i = 0; server.notes().length < count; i++) {
      assert(i < 20_000, "the server says nothing");
      seen.push(...await Promise.all([ask(), ask()]));
    }
    return [...new Set([...seen, await ask()])].sort().join("");
  };

  assertEquals(await ask(), "A");
  renameOver(folder, B);
  assertMatch(await askUntilNotes(1), /^A?B$/);
  renameOver(folder, DAMAGED);
  assertEquals(await askUntilNotes(2), "B");
  Deno.writeFileSync(path, C.subarray(0, 5000));
  assertEquals(await askUntilNotes(3), "B");
  Deno.removeSync(path);
  assertEquals(await askUntilNotes(4), "B");
  Deno.writeFileSync(path, C);
  assertMatch(await askUntilNotes(5), /^B?C$/);
  assertEquals(await ask(), "C");

  const kept = (cause: string) => RegExp(`^trp: .*a\\.trp: .*${cause}.*; still serving the old`);
  const taken = /^Serving the new .*a\.trp: 400 keys$/;
  const expected = [taken, kept("checksum"), kept("cut off"), kept("No such file"), taken];
  assertEquals(server.notes().length, expected.length);
  server.notes().forEach((note, i) => assertMatch(note, expected[i]));
}, IS_WINDOWS);

testInFolder(
  "a file that is read by pages is checked whole before it is served",
  async (folder) => {
    const notes: string[] = [];
    const shell = { note: (line) => void notes.push(line) } as Shell;
    Deno.symlinkSync(save(folder, "a.trp", A), `${folder}/link`);
    using service = await LocalService.open(`${folder}/link`, shell, {}, 0);
    const ask = (key: string) => editionOf(service.handler(new Request(`http://a/get?key=${key}`)));

    renameOver(folder, DAMAGED);
    await eventually(() => notes.length, 1);
    assertMatch(notes[0], /checksum of page/);
    assertEquals(await ask("key399"), "A");
    renameOver(folder, B);
    await eventually(() => notes.length, 2);
    assertEquals(await ask("key200"), "B");
  },
  IS_WINDOWS,
);

Deno.test("a URL is opened again when a read finds another file there", async () => {
  await using origin = startOrigin(A);
  await using server = await startServer(origin.url);
  const ask = (key: string) => editionOf(fetch(`${server.url}get?key=${key}`));
  assertEquals(await ask("key0"), "A");
  origin.file = B;
  assertEquals(await Promise.all([ask("key99"), ask("key98")]), ["B", "B"]);
  assertEquals(await ask("key0"), "B");
  await eventually(() => server.notes().filter((note) => note.startsWith("Serving")).length, 1);
});

const STAMPS = {
  "an ETag": (file: Uint8Array) => ({ etag: `"${crc32(file)}"` }),
  "nothing to tell a change by": () => ({}),
  "a time too recent to trust": () => ({
    etag: '"1"',
    "last-modified": "Fri, 01 Jan 2100 00:00:00 GMT",
  }),
};

for (const [name, headersOf] of Object.entries(STAMPS)) {
  Deno.test(`a cached URL is looked at again, from an origin that gives ${name}`, async () => {
    await using origin = startOrigin(A, headersOf);
    const notes: string[] = [];
    const shell = { note: (line) => void notes.push(line) } as Shell;
    await using service = await RemoteService.open(origin.url, shell, {}, 5);
    const ask = () => editionOf(service.handler(new Request("http://a/get?key=key99")));
    const looks = async (count: number) => {
      origin.ranges.length = 0;
      await eventually(() => origin.ranges.filter((it) => it === "bytes=0-0").length > count, true);
    };
    assertEquals(await ask(), "A");
    await looks(2);
    assertEquals(origin.ranges.every((range) => range === "bytes=0-0"), name === "an ETag");

    origin.file = new Uint8Array();
    await looks(3);
    assertEquals(await ask(), "A", "its pages are still cached");
    origin.file = B;
    await eventually(ask, "B");
    assertMatch(notes.join("\n"), /404.*still serving the old file\nServing the new .*400 keys$/);
    assertEquals(notes.filter((note) => note.includes("404")).length, 1);
  });
}

Deno.test("a URL that comes to hold a table gets a table's routes", async () => {
  await using origin = startOrigin(A);
  const notes: string[] = [];
  const shell = { note: (line) => void notes.push(line) } as Shell;
  await using service = await RemoteService.open(origin.url, shell, {}, 5);
  const count = async () => (await service.handler(new Request("http://a/count"))).text();
  assertMatch(await count(), /No such route/);
  origin.file = encodeTable([{ id: 1 }]);
  await eventually(count, '{"count":1}');
  assertMatch(notes.at(-1)!, /^Serving the new .*: 1 row$/);
});

Deno.test("serve stops working for a client that has left", async () => {
  await using origin = startOrigin(wide().file);
  await using server = await startServer(origin.url, "--max-work", "10000000");
  const ask = async (path: string, init?: RequestInit) =>
    (await fetch(server.url + path, init)).json();
  const costly = "fuzzy?q=zzzzz&distance=3&limit=1000";
  const [leaving, gate] = [new AbortController(), Promise.withResolvers<void>()];
  [origin.gate, origin.ranges.length] = [gate.promise, 0];
  const left = ask(costly, leaving).catch(() => {});
  await eventually(() => origin.ranges.length > 0, true);
  leaving.abort();
  await left;
  await ask("info");
  gate.resolve();
  // Had the search gone on, it would have left every page in the cache.
  await new Promise((go) => setTimeout(go, 1000));
  origin.ranges.length = 0;
  assertEquals((await ask(costly)).stoppedEarly, undefined);
  assert(origin.ranges.length > 0);
});

testInFolder("--max-work caps each request", async (folder) => {
  const path = save(folder, "a.trp", A);
  await using server = await startServer(path, "--max-work", "200");
  const { entries, stoppedEarly } = await (await fetch(`${server.url}search`)).json();
  assertEquals([entries.length, stoppedEarly], [3, true]);
  await fails(1, ["serve", path, "--max-work", "0"], /--max-work: got '0'/);
});

testInFolder("a file on disk stays open until its last request is answered", async (folder) => {
  const shell = { note() {} } as unknown as Shell;
  const service = await LocalService.open(save(folder, "a.trp", A), shell, {}, 0);
  const answer = service.handler(new Request("http://a/search?limit=400"));
  assert(answer instanceof Promise);
  service[Symbol.dispose]();
  assertEquals(await editionOf(answer), "A");
});
