import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { encode, TriePackError } from "../../core/mod.ts";
import { RemoteDict, type RemoteOptions } from "../../edge/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { cut, FAR, flood, hidden, noTotal, whole, zipped } from "./faults.ts";
import { type Fault, MockServer, type Reply, status, withHeaders } from "./mock_server.ts";
import { assertFails, sample } from "./support.ts";

/** Faults that must end in an error, and what it must say. */
const FATAL: [name: string, fault: Fault, message: RegExp, options?: RemoteOptions][] = [
  ["a 404", () => status(404), /answered 404, no such file/],
  ["a 403", () => status(403), /answered 403, access denied/],
  ["a 416", () => status(416), /answered 416 for bytes \d+-\d+, so the file (is empty|was cut)/],
  ["a 304 that nobody asked for", () => status(304), /answered 304/],
  ["a 429 every time", () => status(429), /answered 429, on the last of 3 tries/],
  ["a 503 every time", () => status(503), /answered 503, on the last of 3 tries/],
  ["a long Retry-After", () => status(429, { "retry-after": "3600" }), /wait of 3600 s/],
  [
    "a Retry-After date far off",
    () => status(503, { "retry-after": new Date(Date.now() + 1e7).toUTCString() }),
    /answered 503, and asks for a wait of/,
  ],
  ["a dropped connection", () => "drop", /the request failed .*3 tries/],
  ["a stall before the headers", () => "hang", /stalled.* 300 ms/, { timeout: 300 }],
  [
    "a stall within the body",
    (good) => ({ ...withHeaders(cut(good), { "content-length": undefined }), after: "stall" }),
    /stalled.* 300 ms/,
    { timeout: 300 },
  ],
  ["a short body with its own length", cut, /short: \d+ of \d+ bytes came/],
  [
    "a body shorter than its Content-Length",
    (good) => withHeaders(cut(good), { "content-length": `${good.body.length}` }),
    /short: it broke off/,
  ],
  [
    "a Content-Length below the body's",
    (good) => withHeaders(good, { "content-length": "100" }),
    /short: 100 of/,
  ],
  ["a range with no end to its body", flood, /false length/],
  ["a 200 with no end to its body", () => flood(whole()), /ignores Range/, { cacheBytes: 200_000 }],
  ["a 200 too large for the cache", () => whole(), /ignores Range/, { cacheBytes: 200_000 }],
  ["a compressed 200", () => zipped(whole()), /is compressed/],
  [
    "a 200 that holds only the range",
    (good) => ({ ...hidden(good), status: 200 }),
    /cut off|length went from/,
  ],
  ["a range that is then compressed", zipped, /compressed|compresses/],
  [
    "a range of a compressed file",
    (good, { start, end }) => {
      const body = gzipSync(sample().file).subarray(start, end);
      return withHeaders({ ...good, body }, { "content-encoding": "gzip" });
    },
    /compressed|compresses/,
  ],
  [
    "a compressed range that does not say so",
    (good) => hidden({ ...good, body: gzipSync(good.body) }),
    /compressed|compresses|false length|short/,
  ],
  [
    "another range than was asked for",
    (good, { start, end }) =>
      withHeaders(good, { "content-range": `bytes ${start + 1}-${end}/${sample().file.length}` }),
    /another range/,
  ],
  [
    "a malformed Content-Range",
    (good) => withHeaders(good, { "content-range": "pages 1-2" }),
    /another range/,
  ],
  [
    "a false length of the file",
    (good, { start, end }) =>
      withHeaders(good, { "content-range": `bytes ${start}-${end - 1}/99999999` }),
    /99999999 bytes.*(replaced|open it again)/,
  ],
  [
    "a flipped bit",
    (good) => ({ ...good, body: good.body.map((byte, i) => i === 5000 ? byte ^ 1 : byte) }),
    /checksum of page \d+ .*replaced or is damaged, or the server compresses/,
  ],
  ["a short body and no Content-Range", (good) => hidden(cut(good)), /cut off|short/],
];

for (const [name, fault, message, options] of FATAL) {
  Deno.test(`${name} is a REMOTE error, at opening and after, and harms no later query`, async () => {
    const { file, keys } = sample();
    await using server = new MockServer(file);
    const remote = await RemoteDict.open(server.url, options);
    const good = server.fault;
    const before = server.requests.length;
    server.fault = fault;
    await Promise.all([
      assertFails(RemoteDict.open(server.url, options), "REMOTE", message),
      assertFails(remote.get(keys[FAR]), "REMOTE", message),
    ]);
    assert(server.requests.length - before <= 6, "each makes at most 3 tries");
    await server.idle();
    server.fault = good;
    assertEquals(await remote.get(keys[FAR]), FAR);
  });
}

const everyOther = (fault: Fault): Fault => (good, asked) =>
  asked.number % 2 ? good : fault(good, asked);

/** Faults that must not change any answer. */
const SURVIVED: [name: string, fault: Fault][] = [
  ["a 200 that ignores Range", () => whole()],
  ["a 200 now and then", (good, { number }) => number % 2 ? whole() : good],
  ["a Content-Range that a browser may not see", hidden],
  ["a Content-Range with no total", noTotal],
  ["no Content-Length", (good) => withHeaders(good, { "content-length": undefined })],
  ["a weak ETag", (good) => withHeaders(good, { etag: 'W/"a"' })],
  [
    "mirrors that each have an ETag",
    (good, { number }) => withHeaders(good, { etag: `"${number}"` }),
  ],
  [
    "a server that sends a part of each range",
    (good, { start }) => {
      const body = good.body.subarray(0, 10_000);
      const range = `bytes ${start}-${start + body.length - 1}/${sample().file.length}`;
      return withHeaders({ ...good, body }, { "content-range": range });
    },
  ],
  [
    "a redirect",
    (good, { target }) => target === "/moved" ? good : status(307, { location: "/moved" }),
  ],
  ["a 429 on each first try", everyOther(() => status(429, { "retry-after": "0" }))],
  ["a 500 on each first try", everyOther(() => status(500))],
  ["a dropped connection on each first try", everyOther(() => "drop")],
  ["a short body on each first try", everyOther(cut)],
];

for (const [name, fault] of SURVIVED) {
  Deno.test(`${name} still gives the right answers`, async () => {
    const { file, keys } = sample();
    await using server = new MockServer(file, fault);
    const remote = await RemoteDict.open(server.url);
    assertEquals(await remote.get(keys[FAR]), FAR);
    assertEquals(
      await Array.fromAsync(remote.keys({ reverse: true, limit: 2 })),
      keys.slice(-2).reverse(),
    );
  });
}

Deno.test("a compressed 200 that fetch unpacks is used, and read no further than the cap", async () => {
  const { file, keys } = sample();
  const headers = { "content-encoding": "gzip", "content-length": "1" };
  const unpacking = (body: () => BodyInit) => () =>
    Promise.resolve(new Response(body(), { headers }));
  const remote = await RemoteDict.open("http://localhost/", {
    fetch: unpacking(() => file.slice()),
  });
  assertEquals(await remote.get(keys[FAR]), FAR);
  const endless = () => new ReadableStream({ pull: (controller) => controller.enqueue(file) });
  const opening = RemoteDict.open("http://localhost/", { fetch: unpacking(endless) });
  await assertFails(opening, "REMOTE", /ignores Range, and the file is over 33554432 bytes/);
});

Deno.test("a small or classic file opens whether or not Content-Range can be seen", async () => {
  const { keys } = sample();
  for (
    const file of [
      encode({ a: 1 }, { format: "dense" }),
      encode([...keys, "a"].map((key) => [key, 1])),
    ]
  ) {
    for (const fault of [undefined, hidden, () => whole(file)]) {
      await using server = new MockServer(file, fault);
      assertEquals(await (await RemoteDict.open(server.url)).get("a"), 1);
      assert(server.requests.length <= 2);
    }
  }
});

Deno.test("a file's end is found when no response gives its length", async () => {
  const ofLength = (length: number) => encode({ a: new Uint8Array(length) });
  const first = 65 << 10;
  const exact = ofLength(2 * first - ofLength(first).length);
  assertEquals(exact.length, first);
  for (const [file, fault] of [[exact, hidden], [ofLength(9), noTotal]] as const) {
    await using server = new MockServer(file, fault);
    assertEquals((await RemoteDict.open(server.url, { cacheBytes: Infinity })).size, 1);
  }
});

Deno.test("a short body is tried again even where Content-Range is never seen", async () => {
  const { file, keys } = sample();
  await using server = new MockServer(file, hidden);
  const remote = await RemoteDict.open(server.url);
  server.fault = (good) => (server.fault = hidden, hidden(cut(good)));
  assertEquals([await remote.get(keys[FAR]), await remote.get(keys.at(-1)!)], [
    FAR,
    keys.length - 1,
  ]);
});

Deno.test("a file whose upload was cut off fails at opening", async () => {
  await using server = new MockServer(sample().file.subarray(0, -1));
  await assertFails(RemoteDict.open(server.url), "REMOTE", /cut off after/);
});

Deno.test("a login page in place of the file is not taken for one", async () => {
  await using server = new MockServer(utf8("<html>Sign in</html>"));
  await assertFails(RemoteDict.open(server.url), "BAD_MAGIC", /magic bytes/);
});

Deno.test("a 404 is not tried again", async () => {
  await using server = new MockServer(sample().file, () => status(404));
  await assertFails(RemoteDict.open(server.url), "REMOTE", /404/);
  assertEquals(server.requests.length, 1);
});

Deno.test("a slow body that keeps coming is no stall", async () => {
  const file = encode({ a: "x".repeat(100) });
  const drip = { bytes: Math.ceil(file.length / 30), ms: 50 };
  await using server = new MockServer(file, (good) => ({ ...good, drip }));
  assertEquals((await RemoteDict.open(server.url, { timeout: 1000 })).size, 1);
});

Deno.test("a request has a closed range, asks for no compression, and needs no preflight", async () => {
  const { file, keys } = sample();
  await using server = new MockServer(file);
  server.etag = '"1"';
  const sent = new Set<string>();
  const remote = await RemoteDict.open(server.url, {
    fetch(url, init) {
      for (const [name] of new Headers(init.headers)) sent.add(name);
      return fetch(url, init);
    },
  });
  await remote.get(keys[FAR]);
  assertEquals([...sent], ["range"]);
  for (const { headers } of server.requests) {
    assertEquals(headers.get("accept-encoding"), "identity");
  }
});

Deno.test("credentials reach the server, and never an error", async () => {
  await using server = new MockServer(sample().file);
  const url = `${server.url.replace("//", "//me:s%33cret@")}?signature=s3cret`;
  for (const fault of [() => status(403), () => "drop"] as Fault[]) {
    server.fault = fault;
    const error = await assertFails(
      RemoteDict.open(url, { headers: { "x-token": "s3cret" } }),
      "REMOTE",
      /^Cannot read http:\/\/127\.0\.0\.1:\d+\/file\.trp: /,
    );
    assert(!/cret/.test(Deno.inspect(error)), Deno.inspect(error));
  }
  const [{ headers, target }] = server.requests;
  assertEquals(headers.get("authorization"), `Basic ${btoa("me:s3cret")}`);
  assertEquals([headers.get("x-token"), target], ["s3cret", "/file.trp?signature=s3cret"]);
  const misuse = await assertRejects(() => RemoteDict.open("//me:s3cret@"), TypeError, "no URL");
  assert(!/cret/.test(Deno.inspect(misuse)));
});

Deno.test("an abort closes a request that no other query waits for", async () => {
  const { file, keys } = sample();
  await using server = new MockServer(file);
  const remote = await RemoteDict.open(server.url);
  const hanging = Promise.withResolvers<void>();
  const good = server.fault;
  server.fault = () => (server.fault = good, hanging.resolve(), "hang");
  const controller = new AbortController();
  const aborted = remote.withSignal(controller.signal).get(keys[FAR]).catch((error) => error);
  await hanging.promise;
  controller.abort(new Error("gone"));
  assertStrictEquals(await aborted, controller.signal.reason);
  await server.idle();
  assertEquals(await remote.get(keys[FAR]), FAR);
});

Deno.test("an abort ends the wait before another try", async () => {
  const controller = new AbortController();
  await using server = new MockServer(sample().file, () => {
    setTimeout(() => controller.abort(), 50);
    return status(503, { "retry-after": "3600" });
  });
  const opening = RemoteDict.open(server.url, { signal: controller.signal, timeout: Infinity });
  await assertRejects(() => opening, DOMException, "aborted");
  assertEquals(server.requests.length, 1);
});

for (
  const [name, stray] of [["plain", whole], ["compressed", () => zipped(whole())], [
    "endless",
    () => flood(whole()),
  ]] as const
) {
  Deno.test(`one ${name} 200 for a file too large to keep fails neither open nor a query`, async () => {
    const { file, keys } = sample();
    await using server = new MockServer(file, (good, { number }) => number ? good : stray());
    const remote = await RemoteDict.open(server.url, { cacheBytes: 100_000 });
    server.fault = (good) => (server.fault = () => good, stray());
    assertEquals(await remote.get(keys[FAR]), FAR);
  });
}

Deno.test("a server that refuses a range which passes the file's end is asked for less", async () => {
  const { keys } = sample();
  const entries = (count: number) => keys.slice(0, count).map((key, i) => [key, i] as const);
  const files = [
    encode(entries(9), { format: "dense" }),
    encode(entries(9)),
    encode(entries(5000)),
  ];
  for (const file of files) {
    for (const shown of [(reply: Reply) => reply, hidden]) {
      await using server = new MockServer(file, (good, { end }) => {
        const isPast = end > file.length && end < Infinity;
        return shown(isPast ? status(416, { "content-range": `bytes */${file.length}` }) : good);
      });
      assertEquals(await (await RemoteDict.open(server.url)).get(keys[8]), 8);
    }
  }
  await using empty = new MockServer(new Uint8Array(0));
  await assertFails(RemoteDict.open(empty.url), "REMOTE", /so the file is empty/);
});

Deno.test("a host's page in place of the file is named as such", async () => {
  await using server = new MockServer(utf8("\n<!DOCTYPE html><title>App</title>"));
  const error = await assertRejects(() => RemoteDict.open(server.url), TriePackError, "HTML");
  assertEquals(error.code, "BAD_MAGIC");
});

Deno.test("a file: URL that the runtime does not fetch names the way out, and is tried once", async () => {
  let tries = 0;
  const fetch = () => (tries++, Promise.reject(new TypeError("fetch failed")));
  await assertRejects(() => RemoteDict.open("file:///a.trp", { fetch }), TriePackError, "openFile");
  assertEquals(tries, 1);
});
