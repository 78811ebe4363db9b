import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { RemoteDict, RemoteJsonDocument, RemoteTable } from "../../edge/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { randomQuery, randomTable } from "../table/generate.ts";
import { Host, splitFiles } from "./host.ts";
import { assertFails, networkOf, sample } from "./support.ts";

const SEEDS = Number(Deno.env.get("TABLE_SEEDS") ?? 10);

/** A table, in place or remote, as what it answers to a query. */
async function answersOf(table, query, column, keys) {
  return {
    rows: await Array.fromAsync(table.find(query)),
    count: await table.count(query.where),
    counts: column && await table.countBy(column, query.where),
    plan: await table.explain(query),
    at: await table.at(-1 - (query.offset ?? 0)),
    has: await Promise.all(keys.map((key) => table.has(key))),
    got: await (table.getMany?.(keys) ?? keys.map((key) => table.get(key))),
  };
}

/** Serves files with no network, as a host of split files does. */
const fetchOf = (files) => (url: string) =>
  Promise.resolve(new Response(files[new URL(url).pathname.slice(1)]));

Deno.test("queries that run at once answer as in place, by ranges and parts, with any cache", async () => {
  let reads = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const data = randomTable(random, 1200);
    const { rows, key, indexes, fields } = data;
    // Without this, most tables would come whole with the first read.
    const padding = Math.ceil(200_000 / rows.length);
    for (const row of rows) row.padding = random.bytes(padding).toBase64();
    const file = encodeTable(rows, { key, indexes });
    const local = Table.open(file);
    const cacheBytes = [0, 20_000, undefined][seed % 3];
    const network = networkOf(file);
    const fetch = fetchOf((await splitFiles(file, 128 << 10)).files);
    const remotes = [
      await RemoteTable.open(network, { cacheBytes }),
      await RemoteTable.open("http://127.0.0.1/index.json", { cacheBytes, fetch }),
    ];
    network.reset();
    await Promise.all(Array.from({ length: 10 }, async () => {
      const query = randomQuery(random, data);
      const keys = key ? [1, 2, 3].map(() => random.pick(rows)[key]) : [];
      if (key) keys.push(typeof keys[0] === "string" ? "none" : -999);
      const asked = [query, random.pick(fields), keys];
      const expected = await answersOf(local, ...asked);
      for (const remote of remotes) {
        assertEquals(await answersOf(remote, ...asked), expected, `seed ${seed}`);
      }
    }));
    for (const remote of remotes) {
      for (const fact of ["size", "key", "columns", "indexes", "info"]) {
        assertEquals(remote[fact], local[fact]);
      }
    }
    reads += network.reads.length;
  }
  assert(reads > 10 * SEEDS, "the queries had pages to wait for");
});

let made;

/** 30,000 rows in about 700 KB. Neither index is in the order of the key. */
function shop() {
  if (made) return made;
  const random = new Random(1);
  const rows = Array.from({ length: 30_000 }, (_, i) => ({
    id: 3 * i,
    name: random.text(6, "abcdefghijklmnopqrstuvwxyz"),
    brand: `brand ${random.below(8)}`,
    price: random.below(100_000),
    serial: random.below(2 ** 48),
    weight: random.fraction(),
  }));
  const file = encodeTable(rows, { key: "id", indexes: ["name", ["brand", "-price"]] });
  return made = { rows, file, local: Table.open(file) };
}

/** The traffic of one query on a table that has just been opened. Its answer is checked. */
async function trafficOf(ask: (table) => unknown) {
  const network = networkOf(shop().file);
  const remote = await RemoteTable.open(network);
  assert(network.reads.length <= 2 && network.bytes <= 320 << 10, "opening");
  network.reset();
  assertEquals(await ask(remote), await ask(shop().local));
  return network;
}

const finding = (query) => (table) => Array.fromAsync(table.find(query));

const BOUNDS: [name: string, trips: number, kibibytes: number, ask: (table) => unknown][] = [
  ["a row by its key", 1, 16, (table) => table.get(60_000)],
  ["an indexed count", 2, 64, (table) => table.count({ brand: "brand 3", price: { lt: 500 } })],
  ["a page by name", 4, 256, finding({ orderBy: "name", offset: 21_000, limit: 20 })],
  ["a page backwards", 4, 256, finding({ orderBy: "-name", offset: 9000, limit: 20 })],
  [
    "a page of a brand",
    4,
    256,
    finding({ where: { brand: "brand 5" }, orderBy: "-price", offset: 3000, limit: 20 }),
  ],
];

for (const [name, mostTrips, kibibytes, ask] of BOUNDS) {
  Deno.test(`${name} takes at most ${mostTrips} round trips and ${kibibytes} KiB`, async () => {
    const { trips, bytes } = await trafficOf(ask);
    assert(trips <= mostTrips && bytes <= kibibytes << 10, `${trips} trips, ${bytes} bytes`);
  });
}

const SCANS = {
  "all rows": (table) => Array.fromAsync(table),
  "all rows backwards": finding({ orderBy: "-id" }),
  "a count with no index": (table) => table.count({ name: { contains: "ab" } }),
  "a sort with no index": finding({ orderBy: "weight", limit: 5 }),
};

for (const [name, ask] of Object.entries(SCANS)) {
  Deno.test(`a scan for ${name} reads ahead, and only among the rows`, async () => {
    const { trips, bytes } = await trafficOf(ask);
    const rows = shop().local.info.sections.find(({ name }) => name === "rows");
    assert(trips <= 10 && bytes <= rows.bytes + 8192, `${trips} trips, ${bytes} bytes`);
  });
}

Deno.test("all rows in the order of an index take few round trips", async () => {
  const { trips } = await trafficOf(finding({ orderBy: "name" }));
  assert(trips <= 16, `${trips} trips`);
});

Deno.test("a scan that is left early has read little", async () => {
  const { bytes } = await trafficOf(async (table) => (await table.find().next()).value);
  assert(bytes <= 16 << 10, `${bytes} bytes`);
});

Deno.test("getMany reads its rows together, and takes any number of keys", async () => {
  const { rows, file, local } = shop();
  const network = networkOf(file);
  const remote = await RemoteTable.open(network);
  network.reset();
  const few = Array.from({ length: 20 }, (_, i) => 4000 * i);
  assertEquals(await remote.getMany(new Set(few)), few.map((key) => local.get(key)));
  assertEquals(network.trips, 1);
  const many = new Random(2).shuffle(rows.slice(0, 5000));
  assertEquals(await remote.getMany(many.map(({ id }) => id)), many);
});

Deno.test("a split table opens with its index and one part, and a row takes one more", async () => {
  await using host = new Host((await splitFiles(shop().file, 256 << 10)).files, { gzip: true });
  const remote = await RemoteTable.open(host.url("index.json"));
  assertEquals(host.log.length, 2);
  assertEquals([await remote.get(60_000), host.log.length], [shop().rows[20_000], 3]);
  const before = host.bytes;
  await finding({ orderBy: "name", offset: 21_000, limit: 20 })(remote);
  assert(host.bytes - before <= 512 << 10, "a page of rows takes small parts");
});

Deno.test("a scan of a split table asks for several parts at once", async () => {
  const { files, parts } = await splitFiles(shop().file, 256 << 10);
  const network = networkOf(shop().file);
  const fetch = async (url: string) => {
    const part = parts.find(({ name }) => url.endsWith(name));
    return new Response(part ? await network.read(part.start, part.end) : files["index.json"]);
  };
  const remote = await RemoteTable.open("http://127.0.0.1/index.json", { fetch });
  network.reset();
  const where = { name: { contains: "ab" } };
  assertEquals(await remote.count(where), shop().local.count(where));
  assert(network.reads.length > 30 && network.trips <= 8, `${network.trips} trips`);
});

Deno.test("a failed read or an abort fails one query, and leaves the table usable", async () => {
  const network = networkOf(shop().file);
  const remote = await RemoteTable.open(network);
  const page = finding({ orderBy: "name", limit: 20 });
  network.fails = () => true;
  await assertFails(page(remote), "REMOTE", /no luck/);
  network.fails = () => false;
  await assertRejects(() => page(remote.withSignal(AbortSignal.abort())), DOMException);
  assertEquals(await page(remote), await page(shop().local));
});

Deno.test("a wrong key, column or kind of file is named", async () => {
  const file = new Blob([shop().file]);
  const remote = await RemoteTable.open(file);
  await assertRejects(() => remote.get("3"), TypeError, "expected a number");
  await assertRejects(() => remote.getMany([3, "3"]), TypeError, "expected a number");
  await assertRejects(() => remote.getMany("3"), TypeError, "iterable of keys");
  await assertRejects(() => remote.count({ prise: 1 }), RangeError, "price");
  assertThrows(() => remote.find({ orderBy: "prise" }), RangeError, "price");
  await assertFails(RemoteTable.open(new Blob([sample().file])), "BAD_MAGIC", /with Dict/);
  await assertFails(RemoteDict.open(file), "BAD_MAGIC", /with Table/);
  await assertFails(RemoteJsonDocument.open(file), "BAD_MAGIC", /with Table/);
});
