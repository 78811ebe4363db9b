import { assert, assertEquals } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { createHandler, RemoteDict, RemoteJsonDocument } from "../../edge/mod.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { ask, type Query } from "./queries.ts";
import { networkOf, wide } from "./support.ts";

async function traffic(file: Uint8Array, query: Query, cacheBytes?: number) {
  const network = networkOf(file);
  const remote = await RemoteDict.open(network, { cacheBytes });
  network.reset();
  assertEquals(await ask(remote, query), await ask(Dict.open(file), query));
  return network;
}

Deno.test("a search asks for its pages together, and for little else", async () => {
  const { file, keys } = wide();
  const searches: Query[] = [
    ["fuzzy", keys[7777], { distance: 1 }],
    ["fuzzy", "éclat", { distance: 1, transpositions: true }],
    ["fuzzy", "HOUSE", { distance: 1, ignoreCase: true, limit: 5 }],
    ["match", "?ou*"],
    ["match", "[c-w]é??e"],
  ];
  for (const query of searches) {
    for (const cacheBytes of [undefined, 0]) {
      const { trips, bytes, reads } = await traffic(file, query, cacheBytes);
      const what = `${query}: ${trips} trips, ${reads.length} reads, ${bytes} bytes`;
      assert(trips <= 6 && reads.length > 2 * trips && bytes < 0.8 * file.length, what);
    }
  }
});

Deno.test("a search among characters of several bytes is foreseen too", async () => {
  const random = new Random(2);
  const alphabet = [..."абвгдежз中文字典😀😁"];
  const words = new Set(Array.from({ length: 8000 }, () => random.text(5, alphabet)));
  const file = encode([...words].map((word) => [word, random.bytes(220)]), { format: "dense" });
  const { trips, bytes } = await traffic(file, ["fuzzy", "中в😀аз", { distance: 1 }]);
  assert(trips <= 3 && bytes < 0.9 * file.length, `${trips} trips, ${bytes} bytes`);
});

Deno.test("a search of an object's members asks for its pages together", async () => {
  const random = new Random(3);
  const names = Array.from({ length: 5000 }, () => random.text(4, "abcdefghijklmnopqrsABC-."));
  const record = () => ({ code: random.text(150, "abcdefghijklmnopqrstuvwxyz"), area: [1, 2] });
  const towns = Object.fromEntries(names.map((name) => [name, record()]));
  const file = encodeJson({ count: 1, towns }, { format: "dense" });
  const network = networkOf(file);
  const remote = await (await RemoteJsonDocument.open(network)).members("towns");
  const query: Query = ["fuzzy", names[0], { distance: 1 }];
  network.reset();
  assertEquals(
    await ask(remote, query),
    await ask(JsonDocument.open(file).members("towns"), query),
  );
  assert(network.trips <= 3, `${network.trips} trips`);
});

Deno.test("a search reads nothing outside the prefix that it is tied to", async () => {
  const { file } = wide();
  const { bytes } = await traffic(file, ["match", "q*z"]);
  assert(bytes < file.length / 20, `${bytes} bytes`);
});

Deno.test("a glob that is left after its first match has read little", async () => {
  const network = networkOf(wide().file);
  const remote = await RemoteDict.open(network);
  network.reset();
  await remote.match("[k-z]*").next();
  assert(network.bytes <= 200_000, `${network.bytes} bytes`);
});

Deno.test("under the handler's cap a search joins its reads, and gives the local answer", async () => {
  const { file, keys, dict } = wide();
  const network = networkOf(file);
  const handlers = [createHandler(await RemoteDict.open(network)), createHandler(dict)];
  network.reset();
  const url = `http://localhost/fuzzy?q=${keys[7777]}&distance=1`;
  const [far, near] = await Promise.all(
    handlers.map(async (handler) => (await handler(new Request(url))).json()),
  );
  assertEquals(far, near);
  assert(near.entries.length > 0 && network.reads.length <= 40);
});
