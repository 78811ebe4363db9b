// What hosts do besides serving a file. tests/hosts has the same against real servers.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { pathToFileURL } from "node:url";
import { encode } from "../../core/mod.ts";
import { RemoteDict } from "../../edge/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { FAR } from "./faults.ts";
import { Host, splitFiles } from "./host.ts";
import { type Fault, MockServer, status } from "./mock_server.ts";
import { assertFails, sameLengthVersion, sample } from "./support.ts";

const SECRETS = { authorization: "Bearer a", "x-api-key": "b", cookie: "c" };
const POINTER = utf8("version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n");

const redirect = (location: string) => status(302, { location });
const secretsIn = (requests: { headers: Headers }[]) =>
  requests.flatMap(({ headers }) => Object.keys(SECRETS).filter((name) => headers.has(name)));

async function assertFinds(remote: RemoteDict, ...numbers: number[]) {
  for (const number of numbers) assertEquals(await remote.get(sample().keys[number]), number);
}

/** A site that redirects to a CDN, with a new signature each time. */
function siteOf(cdn: MockServer) {
  return new MockServer(cdn.file, (_, { number }) => redirect(`${cdn.url}?signature=${number}`));
}

/** Redirects every path by a rule, and answers 404 where that gives nothing. */
function redirector(rule: (name: string) => string | undefined) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const target = rule(new URL(url).pathname.slice(1));
    return target ? Response.redirect(target) : new Response(null, { status: 404 });
  });
  const url = `http://127.0.0.1:${server.addr.port}/index.json`;
  return { url, [Symbol.asyncDispose]: () => server.shutdown() };
}

Deno.test("a redirect is followed once, and its target is sent no header or query", async () => {
  await using cdn = new MockServer(sample().file);
  await using site = siteOf(cdn);
  await assertFinds(await RemoteDict.open(`${site.url}?token`, { headers: SECRETS }), 9000, FAR);
  assertEquals([site.requests.length, secretsIn(site.requests).length], [1, 3]);
  assertEquals(cdn.requests.map(({ target }) => target), Array(3).fill("/file.trp?signature=0"));
  assertEquals(secretsIn(cdn.requests), []);
});

Deno.test("a target on the same origin is sent the headers", async () => {
  const fault: Fault = (good, { target }) => target === "/to" ? good : redirect("/to");
  await using site = new MockServer(sample().file, fault);
  await assertFinds(await RemoteDict.open(site.url, { headers: SECRETS }), FAR);
  assertEquals(site.requests.map(({ target }) => target), ["/file.trp", "/to", "/to"]);
  assertEquals(secretsIn(site.requests).length, 9);
});

Deno.test("a caller's fetch, which may add credentials, is given no other origin", async () => {
  await using cdn = new MockServer(sample().file);
  await using site = siteOf(cdn);
  const signing = (url: string, init: RequestInit) =>
    fetch(url, { ...init, headers: [...new Headers(init.headers), ["authorization", "a"]] });
  await assertFinds(await RemoteDict.open(site.url, { fetch: signing }), 9000, FAR);
  assertEquals([site.requests.length, secretsIn(cdn.requests)], [3, []]);
});

for (const failure of [status(400), status(403), status(404), status(503), "drop"] as const) {
  Deno.test(`a target that fails with ${failure.status ?? failure} is asked for again`, async () => {
    await using cdn = new MockServer(sample().file);
    await using site = siteOf(cdn);
    const remote = await RemoteDict.open(site.url);
    cdn.fault = (good, { target }) => target.endsWith("=0") ? failure : good;
    await assertFinds(remote, 9000, 12_000, FAR);
    assertEquals(site.requests.length, 2);
  });
}

const LOST: [name: string, fault: Fault, message: RegExp][] = [
  ["stalls", () => "hang", /stalled/],
  [
    "holds another file",
    (good, { start, end }) => ({ ...good, body: sameLengthVersion().subarray(start, end) }),
    /replaced/,
  ],
];

for (const [name, fault, message] of LOST) {
  Deno.test(`a target that ${name} fails one query, and is forgotten`, async () => {
    await using cdn = new MockServer(sample().file);
    await using site = siteOf(cdn);
    const remote = await RemoteDict.open(site.url, { timeout: 1500 });
    cdn.fault = (good, asked) => asked.target.endsWith("=0") ? fault(good, asked) : good;
    await assertFails(remote.get(sample().keys[FAR]), "REMOTE", message);
    await assertFinds(remote, FAR);
  });
}

Deno.test("a redirect that leads nowhere, or to a file on disk, is an error", async () => {
  for (
    const [location, message] of [
      ["/file.trp", /more than 20 times/],
      [import.meta.url, /other than an HTTP URL/],
      ["http://[", /other than an HTTP URL/],
    ] as const
  ) {
    await using site = new MockServer(sample().file, () => redirect(location));
    await assertFails(RemoteDict.open(site.url), "REMOTE", message);
  }
});

Deno.test("parts are found beside the target of an index, without the headers", async () => {
  await using cdn = new Host((await splitFiles(sample().file, 64 << 10)).files);
  await using site = redirector((name) => name === "index.json" ? cdn.url(name) : undefined);
  await assertFinds(await RemoteDict.open(site.url, { headers: SECRETS }), 9000, FAR);
  assertEquals(secretsIn(cdn.log), []);
  const opening = RemoteDict.open(site.url, { fetch });
  await assertFails(opening, "REMOTE", /redirects to http:\S+json, where your own fetch is not/);
});

Deno.test("an index that redirects to a presigned URL needs its parts to do so too", async () => {
  await using cdn = new Host((await splitFiles(sample().file, 64 << 10)).files);
  const signed = (name: string) => `${cdn.url(name)}?X-Amz-Signature=secret`;
  await using all = redirector(signed);
  await assertFinds(await RemoteDict.open(all.url), FAR);
  await using one = redirector((name) => name === "index.json" ? signed(name) : undefined);
  const { message } = await assertFails(RemoteDict.open(one.url), "REMOTE", /that path alone/);
  assert(!message.includes("secret"));
});

Deno.test("a 403 for a file or a part is not blamed on credentials alone", async () => {
  const { files } = await splitFiles(sample().file, 64 << 10);
  const s3 = (url: string) =>
    Promise.resolve(
      new URL(url).pathname === "/index.json" ? new Response(files["index.json"]) : new Response(
        "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>",
        { status: 403, headers: { "content-type": "application/xml" } },
      ),
    );
  for (
    const [path, message] of [
      ["words.trp", /a missing file too, so check the URL/],
      ["index.json", /part \w+\.bin.*a missing file too, so check that the part was uploaded/],
      ["index.json?X-Amz-Signature=a", /signs one path, so it cannot open a split file/],
    ] as const
  ) {
    await assertFails(
      RemoteDict.open(`http://127.0.0.1/${path}`, { fetch: s3 }),
      "REMOTE",
      message,
    );
  }
});

Deno.test("a Git LFS pointer is named, in place of a file, an index or a part", async () => {
  const { files, parts } = await splitFiles(sample().file, 64 << 10);
  const pointers = { "a.trp": POINTER, "a.json": POINTER, [parts[0].name]: POINTER };
  for (const options of [{}, { ranges: false, gzip: true }]) {
    await using host = new Host({ ...files, ...pointers }, options);
    await assertFails(RemoteDict.open(host.url("a.trp")), "BAD_MAGIC", /Git LFS pointer/);
    await assertFails(RemoteDict.open(host.url("a.json")), "BAD_MAGIC", /Git LFS pointer/);
    await assertFails(RemoteDict.open(host.url("index.json")), "REMOTE", /part .*Git LFS pointer/);
  }
});

Deno.test("a file: URL opens a file that fits the cache, and else points to openFile", async () => {
  const path = await Deno.makeTempFile();
  const url = pathToFileURL(path);
  const { file, keys } = sample();
  for (const bytes of [file, encode(keys.map((key, i) => [key, i]))]) {
    await Deno.writeFile(path, bytes);
    await assertFinds(await RemoteDict.open(url), FAR);
    const message = /^Cannot read file: a file: URL is fetched whole.* use openFile/;
    await assertFails(RemoteDict.open(url, { cacheBytes: 0 }), "REMOTE", message);
  }
  await Deno.remove(path);
  await assertFails(RemoteDict.open(url), "REMOTE", /use openFile/);
  await assertRejects(() => RemoteDict.open("words.trp"), TypeError, "use openFile");
});
