// Remote reads through a real browser's HTTP cache.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { bundle, ROOT } from "../../tools/project.ts";
import { Host, type HostOptions, splitFiles } from "../edge/host.ts";
import { MockServer, status } from "../edge/mock_server.ts";
import { queries } from "../edge/queries.ts";
import { sample, wide } from "../edge/support.ts";
import { pageTest, stopChromium } from "../inspector/chromium.ts";
import { utf8 } from "../support/bytes.ts";
import { eventually } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { answersFrom } from "./remote.ts";

const CACHED = { "cache-control": "public, max-age=3600" };

let script;

Deno.test.afterAll(stopChromium);

/** A test on a page of a host that lets all its files be cached. The page has `trp`: remote.ts. */
function hostTest(name: string, options: HostOptions, body: (page, host: Host) => Promise<void>) {
  pageTest(`in Chromium, ${name}`, async ({ page }) => {
    script ??= utf8(await bundle(`${ROOT}tests/runtimes/remote.ts`, "--platform=browser"));
    const files = { "page.html": utf8("<!doctype html>"), "remote.js": script };
    await using host = new Host(files, { ...options, headers: CACHED });
    await page.goto(host.url("page.html"));
    await page.evaluate(`import("./remote.js").then((module) => void (window.trp = module))`);
    host.log.length = 0;
    await body(page, host);
  });
}

const open = (page, name: string, options = {}) =>
  page.evaluate(
    `trp.RemoteDict.open("${name}", ${
      JSON.stringify(options)
    }).then((d) => void (window.dict = d))`,
  );

/** What `has` gives, or the message of its error. */
const has = (page, key: string) => page.evaluate(`dict.has("${key}").catch((e) => e.message)`);

const spread = () => wide().keys.filter((_, i) => i > 2000 && i % 800 === 0);

hostTest("reads of one file are open at once", {}, async (page, host) => {
  host.files["file.trp"] = wide().file;
  await open(page, "file.trp");
  host.holds = () => true;
  const found = Promise.all(spread().map((key) => has(page, key)));
  await eventually(() => host.open >= 4, true);
  host.release();
  assert((await found).every((found) => found === true));
});

hostTest("a stall fails only the query that needs its page", {}, async (page, host) => {
  host.files["file.trp"] = wide().file;
  await open(page, "file.trp", { timeout: 3000 });
  const [first, ...others] = spread();
  host.holds = () => (host.holds = () => false, true);
  const stalled = has(page, first);
  await eventually(() => host.open, 1);
  const found = await Promise.all(others.map((key) => has(page, key)));
  assertEquals(found, others.map(() => true));
  assertMatch(await stalled, /stalled/);
});

for (const name of ["file.trp", "index.json"]) {
  hostTest(`opening ${name} again finds its new version`, {}, async (page, host) => {
    for (const key of ["old", "newer"]) {
      const file = encode({ [key]: 1 }, { format: "dense" });
      Object.assign(host.files, (await splitFiles(file, 1 << 16)).files, { "file.trp": file });
      await open(page, name);
      assertEquals(await has(page, key), true);
    }
  });
}

hostTest("a compressed copy in the cache does no harm", { gzip: true }, async (page, host) => {
  const { file, keys } = sample();
  host.files["file.trp"] = file;
  await page.evaluate(`fetch("file.trp").then((response) => response.blob()).then(() => {})`);
  assertMatch(host.log[0].headers.get("accept-encoding")!, /gzip/);
  await open(page, "file.trp", { cacheBytes: 100_000 });
  assertEquals(await has(page, keys[15_000]), true);
});

hostTest("a range from another origin needs no preflight", {}, async (page) => {
  const headers = { "access-control-allow-origin": "*" };
  await using other = new Host({ "file.trp": sample().file }, { headers });
  await open(page, other.url("file.trp"));
  assertEquals(await has(page, sample().keys[15_000]), true);
  assert(other.log.every(({ headers }) => headers.has("range")));
});

hostTest("a redirect to another origin is followed once", {}, async (page) => {
  const headers = { "access-control-allow-origin": "*" };
  await using cdn = new Host({ "file.trp": sample().file }, { headers });
  const location = cdn.url("file.trp");
  await using site = new MockServer(sample().file, () => status(302, { ...headers, location }));
  await open(page, site.url);
  assertEquals(await has(page, sample().keys[15_000]), true);
  assertEquals([site.requests.length, cdn.log.length], [1, 2]);
});

hostTest("the error for an origin with no CORS headers names them", {}, async (page) => {
  await using other = new Host({ "file.trp": sample().file });
  assertMatch(await open(page, other.url("file.trp")).catch(String), /sends CORS headers/);
});

hostTest(
  "a split file answers every query, and its parts stay in the cache",
  { ranges: false, gzip: true },
  async (page, host) => {
    const { file, keys } = sample();
    Object.assign(host.files, (await splitFiles(file, 64 << 10)).files);
    const random = new Random(1);
    const asked = queries(random, () => random.pick(keys), keys.length);
    const expected = await answersFrom(Dict.open(file), asked);
    const answer = () => page.evaluate(`trp.answersOf("index.json", ${JSON.stringify(asked)})`);
    assertEquals(await answer(), expected);
    host.log.length = 0;
    assertEquals([await answer(), host.log.map(({ name }) => name)], [expected, ["index.json"]]);
  },
);
