import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { encode, TriePackError } from "../../core/mod.ts";
import { RemoteJsonDocument } from "../../edge/mod.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { sourceOf } from "./support.ts";

const random = new Random(1);
const text = (length) => random.text(length, "abcdefghijklmnopqrstuvwxyz");
const NAMES = Array.from({ length: 2500 }, () => random.text(1 + random.below(6), "aeiou1A .-"));
const DATA = {
  towns: Object.fromEntries(
    NAMES.map((name, id) => [name, id % 5 ? { id, notes: text(250) } : [text(250)]]),
  ),
  users: Array.from({ length: 500 }, (_, id) => ({ id, notes: text(250) })),
};
const FILE = encodeJson(DATA, { format: "dense", keyOrder: "source" });
const doc = JsonDocument.open(FILE);

async function settled(answer) {
  if (!answer?.[Symbol.asyncIterator]) return answer?.next ? [...answer] : await answer;
  const items = [];
  for await (const item of answer) items.push(item);
  return items;
}

for (const cacheBytes of [0, undefined]) {
  Deno.test(`records that are read by pages answer as in memory, with cacheBytes ${cacheBytes}`, async () => {
    const source = sourceOf(FILE);
    const remote = await RemoteJsonDocument.open(source, { cacheBytes });
    const queries = NAMES.slice(0, 4).flatMap((name) =>
      [
        (towns) => towns.get(name),
        (towns) => towns.entries({ prefix: name[0], limit: 30 }),
        (towns) => towns.keys({ lt: name, reverse: true, limit: 5 }),
        (towns) => towns.count({ prefix: name[0] }),
        (towns) => towns.floor(`${name}~`),
        (towns) => towns.longestPrefix(`${name}~`),
        (towns) => towns.fuzzy(name, { distance: 1, limit: 10 }),
        (towns) => towns.match(`?${name}`),
        (_, root) => root.select("towns.*.id"),
        (_, root) => root.items("users"),
      ].slice(0, name === NAMES[0] ? undefined : -2)
    );
    const towns = await remote.members("towns");
    const answers = await Promise.all(queries.map((query) => settled(query(towns, remote))));
    for (const [i, query] of queries.entries()) {
      assertEquals(
        JSON.stringify(answers[i]),
        JSON.stringify(await settled(query(doc.members("towns"), doc))),
      );
    }
    assertEquals(await settled(remote), [...doc]);
    assertEquals(await remote.members("users"), undefined);
    assert(source.reads.length > 2, "the file was read by pages");
  });
}

Deno.test("getMany gives values in the order asked, and reads no page twice", async () => {
  const source = sourceOf(FILE);
  const remote = await RemoteJsonDocument.open(source);
  const paths = ["users[400]", "absent", ...NAMES.map((name) => ["towns", name]), "users[400].id"];
  assertEquals(await remote.getMany(paths), paths.map((path) => doc.get(path)));
  assert(source.total() <= 1.2 * FILE.length);
  assertEquals(await remote.getMany(new Set()), []);
  await assertRejects(() => remote.getMany("users"), TypeError, "a list of paths");
  await assertRejects(() => remote.getMany(["users", "a..b"]), TriePackError, "column 2");
  assertThrows(() => remote.select("users[*"), TriePackError, "column 6");
});

Deno.test("a signal stops the members of its document", async () => {
  const stop = new AbortController();
  const towns = await (await RemoteJsonDocument.open(sourceOf(FILE))).withSignal(stop.signal)
    .members("towns");
  stop.abort(new RangeError("enough"));
  await assertRejects(() => towns.count(), RangeError, "enough");
});

Deno.test("blobs among a plain dictionary's members are copies", async () => {
  const remote = await RemoteJsonDocument.open(new Blob([encode({ a: Uint8Array.of(1) })]));
  const members = await remote.members();
  const reads = [
    () => members.get("a"),
    async () => (await members.floor("b"))[1],
    async () => (await remote.getMany(["a"]))[0],
    async () => (await settled(remote))[0][1],
  ];
  for (const read of [...reads, reads[0]]) assertEquals((await read())[0]++, 1);
});
