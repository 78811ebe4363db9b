import { assert, assertEquals } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { RemoteJsonDocument } from "../../edge/mod.ts";
import { encodeJson, JsonDocument, type JsonPath } from "../../json/mod.ts";
import { FORMATS } from "../support/model.ts";
import { Random } from "../support/random.ts";
import { MockServer } from "./mock_server.ts";
import { assertFails, sourceOf } from "./support.ts";

const random = new Random(1);
const text = (length: number) => random.text(length, "abcdefghijklmnopqrstuvwxyz");
const DATA = {
  users: Array.from({ length: 1500 }, (_, id) => (
    { name: text(100), id, tags: [text(20), {}], "a.b": id % 200 ? null : text(5000) }
  )),
  empty: [],
};
const FILE = encodeJson(DATA, { format: "dense", keyOrder: "source" });

for (const cacheBytes of [0, undefined]) {
  Deno.test(`queries that overlap answer as JsonDocument does, with cacheBytes ${cacheBytes}`, async () => {
    const doc = JsonDocument.open(FILE);
    const source = sourceOf(FILE);
    const remote = await RemoteJsonDocument.open(source, { cacheBytes });
    const paths: JsonPath[] = ["", "users", "empty", "absent", "users[1500]", 'users[600]["a.b"]'];
    for (let i = 0; i < 20; i++) {
      paths.push(["users", random.below(1500), "tags", 1].slice(0, 2 + random.below(3)));
    }
    for (const query of ["get", "has", "typeOf", "keys", "length"] as const) {
      const answers = await Promise.all(paths.map((path) => remote[query](path)));
      assertEquals(JSON.stringify(answers), JSON.stringify(paths.map((path) => doc[query](path))));
    }
    assertEquals([await remote.keys(), await remote.length()], [["users", "empty"], 2]);
    assert(source.reads.length > 2, "the file was read by pages");
  });
}

Deno.test("over HTTP, opening takes two requests at most and a leaf one", async () => {
  await using server = new MockServer(FILE);
  const remote = await RemoteJsonDocument.open(new URL(server.url));
  assert(server.requests.splice(0).length <= 2);
  assertEquals(await remote.get("users[999].name"), DATA.users[999].name);
  assertEquals(server.requests.length, 1);
});

Deno.test("a path that its caller changes meanwhile is read as it was given", async () => {
  const remote = await RemoteJsonDocument.open(sourceOf(FILE));
  const path = ["users", 999, "id"];
  const pending = remote.get(path);
  path[1] = 0;
  assertEquals(await pending, 999);
});

Deno.test("maxBytes and withSignal hold for a remote document, and open's signal does not", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const remote = await RemoteJsonDocument.open(sourceOf(FILE), { maxBytes: 1000, signal });
  const pending = remote.withSignal(signal).get("users[999].id").catch((error) => error.name);
  controller.abort();
  assertEquals([await pending, await remote.get("users[999].id")], ["AbortError", 999]);
  await assertFails(remote.get("users"), "LIMIT", /maxBytes/);
});

Deno.test("the blobs of a plain dictionary are copies", async () => {
  for (const format of FORMATS) {
    const blob = random.bytes(100_000);
    const remote = await RemoteJsonDocument.open(
      sourceOf(encode([["__proto__", blob]], { format })),
    );
    (await remote.get("__proto__") as Uint8Array).fill(0);
    (Object.values(await remote.get("") as object)[0] as Uint8Array).fill(0);
    assertEquals(await remote.get("__proto__"), blob);
  }
});
