import { assert, assertEquals, assertMatch, assertNotEquals, assertThrows } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { createHandler, RemoteDict } from "../../edge/mod.ts";
import { client, TOWNS } from "./client.ts";
import { MockServer, status } from "./mock_server.ts";
import { sample, sourceOf } from "./support.ts";

async function logged(work: () => Promise<void>) {
  const { error } = console;
  const lines: string[] = [];
  console.error = (line) => lines.push(line);
  await work().finally(() => console.error = error);
  return lines.join("\n");
}

Deno.test("an answer has the file's ETag, which any form of If-None-Match makes a 304", async () => {
  const { send } = client(TOWNS, { cacheControl: "public, max-age=5" });
  const { headers } = await send("/get?key=York");
  const etag = headers.get("etag")!;
  assertEquals(Object.fromEntries(headers), {
    "cache-control": "public, max-age=5",
    "content-type": "application/json",
    "x-content-type-options": "nosniff",
    etag,
  });
  assertNotEquals(
    (await client(Dict.open(encode({ Leeds: 1, York: 3 }))).send("/info")).headers.get("etag"),
    etag,
  );
  const conditional = (tags: string, key = "York") =>
    send(`/get?key=${key}`, { headers: { "if-none-match": tags } });
  for (const tags of [etag, `W/${etag}`, `"a,b", ${etag} ,"c"`, "*"]) {
    const response = await conditional(tags);
    assertEquals([response.status, response.body], [304, null]);
    assertEquals(Object.fromEntries(response.headers), {
      "cache-control": "public, max-age=5",
      etag,
    });
    assertEquals((await conditional(tags, "Hull")).status, 404);
  }
  for (const tags of ['"*"', `"x${etag.slice(1)}`]) {
    assertEquals((await conditional(tags)).status, 200);
  }
  assertEquals((await send("/get")).headers.get("cache-control"), "no-store");
});

Deno.test("HEAD has the status and headers of GET, and no body", async () => {
  const { send } = client(Dict.open(encode({ é: 1 })));
  for (const path of ["/get?key=é", "/get?key=e", "/get", "/"]) {
    const [get, head] = [await send(path), await send(path, { method: "HEAD" })];
    get.headers.set("content-length", `${(await get.bytes()).length}`);
    assertEquals([head.status, [...head.headers], head.body], [get.status, [...get.headers], null]);
  }
});

Deno.test("another method is a 405, and CORS is off by default", async () => {
  for (const method of ["POST", "DELETE", "OPTIONS"]) {
    const { status, headers } = await client(TOWNS).send("/info", { method });
    assertEquals([status, headers.get("allow")], [405, "GET, HEAD"]);
    assertEquals(headers.get("access-control-allow-origin"), null);
  }
});

Deno.test("with cors, every response and a preflight name the origin", async () => {
  for (
    const [cors, origin] of [[true, "*"], ["https://example.com/", "https://example.com"]] as const
  ) {
    const { send } = client(TOWNS, { cors });
    const responses = await Promise.all([
      ...["/info", "/get?key=Hull", "/get", "/"].map((path) => send(path)),
      send("/info", { headers: { "if-none-match": "*" } }),
      send("/info", { method: "PUT" }),
      send("/info", { method: "OPTIONS" }),
    ]);
    assertEquals(responses.map(({ status }) => status), [200, 404, 400, 404, 304, 405, 204]);
    for (const { headers } of responses) {
      assertEquals(headers.get("access-control-allow-origin"), origin);
    }
  }
});

Deno.test("basePath moves the routes, however it is written", async () => {
  for (const basePath of ["/api/słowa", "api/słowa/"]) {
    const { send } = client(TOWNS, { basePath });
    const paths = [
      "/api/słowa/info",
      "/info",
      "/api/słowainfo",
      "/api/słowa",
      "/?x=/api/słowa/info",
    ];
    const responses = await Promise.all(paths.map((path) => send(path)));
    assertEquals(responses.map(({ status }) => status), [200, 404, 404, 404, 404]);
  }
});

Deno.test("a failing server is a 502 that is logged and tells the client nothing of it", async () => {
  const { file, keys } = sample();
  await using server = new MockServer(file);
  const { send, json } = client(await RemoteDict.open(server.url));
  const good = server.fault;
  server.fault = () => status(403);
  const log = await logged(async () => {
    const response = await send(`/get?key=${keys[9999]}`);
    assertEquals([response.status, response.headers.get("cache-control")], [502, "no-store"]);
    assert(!/127|file\.trp/.test(await response.text()));
  });
  assertMatch(log, /file\.trp: the server answered 403/);
  server.fault = good;
  assertEquals((await json(`/get?key=${keys[9999]}`)).value, 9999);
});

Deno.test("a damaged file is a 500", async () => {
  const { file, keys } = sample();
  const { refusal } = client(await RemoteDict.open(sourceOf(file.with(-1, ~file.at(-1)!))));
  const log = await logged(async () =>
    assertMatch(await refusal(`/get?key=${keys.at(-1)}`), /^500 .*CORRUPT/)
  );
  assertMatch(log, /checksum of page/);
});

Deno.test("a bad argument is refused when the handler is made", () => {
  assertThrows(() => createHandler(Promise.resolve(TOWNS) as never), TypeError, "Promise");
  assertThrows(() => createHandler(TOWNS, { maxLimit: 0 }), RangeError, "maxLimit");
  assertThrows(() => createHandler(TOWNS, { maxWork: 1.5 }), RangeError, "maxWork");
  assertThrows(() => createHandler(TOWNS, { cors: "example.com" }), TypeError, "cors");
  assertThrows(() => createHandler(TOWNS, { cacheControl: "a\nb" }), TypeError);
});
