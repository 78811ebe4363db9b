import { assert, assertEquals, assertMatch } from "@std/assert";
import { RemoteTable } from "../../edge/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { client, type Served } from "./client.ts";
import { Host, splitFiles } from "./host.ts";
import { sourceOf } from "./support.ts";

const random = new Random(1);
const ROWS = Array.from({ length: 5000 }, (_, i) => ({
  id: 3 * i,
  name: random.text(24, "abcdefghijklmnopqrstuvwxyzAB"),
  country: random.pick(["CH", "DE", "FR"]),
  population: random.below(1_000_000),
  place: { height: random.below(100) },
}));
const FILE = encodeTable(ROWS, { key: "id", indexes: ["country"] });
const TABLE = Table.open(FILE);

const KINDS: Record<string, () => Served | Promise<Served>> = {
  Table: () => TABLE,
  RemoteTable: () => RemoteTable.open(sourceOf(FILE)),
};

for (const [kind, open] of Object.entries(KINDS)) {
  Deno.test(`a ${kind} serves the rows and counts that its queries give`, async () => {
    const { json } = client(await open());
    const random = new Random(2);
    for (let round = 0; round < 20; round++) {
      const least = random.below(1_000_000);
      const [text, where] = random.pick([
        ["where=", {}],
        ["where=country=DE&where=country%3DCH", { country: { in: ["DE", "CH"] } }],
        [`where=population>=${least}&where=country!=FR`, {
          population: { gte: least },
          country: { not: "FR" },
        }],
        ["where=name^=a&ignoreCase=1", { name: { prefix: "a", ignoreCase: true } }],
        ["where=place.height<10", { "place.height": { lt: 10 } }],
      ]);
      const orderBy = random.pick([[], ["-population"], ["country", "name"]]);
      const select = random.pick([undefined, ["name", "id"]]);
      const [offset, limit] = [random.below(50), 1 + random.below(1000)];
      const rest = `orderBy=${orderBy}&select=${select ?? ""}&offset=${offset}&limit=${limit}`;
      assertEquals(await json(`/rows?${text}&${rest}`), {
        rows: [...TABLE.find({ where, orderBy, select, offset, limit })],
      });
      assertEquals(await json(`/count?${text}`), { count: TABLE.count(where) });
      assertEquals(await json(`/count?${text}&by=country`), {
        counts: TABLE.countBy("country", where).map(([value, count]) => ({ value, count })),
      });
    }
  });

  Deno.test(`a ${kind} serves a row by its key, and says what it holds`, async () => {
    const { json, refusal } = client(await open());
    assertEquals(await json("/rows"), { rows: ROWS.slice(0, 100) });
    assertEquals(await json("/count?&_=123&_v&"), { count: ROWS.length });
    assertEquals(await json("/get?key=9000"), { key: 9000, value: ROWS[3000] });
    assertEquals(await refusal("/get?key=1"), "404 No such key");
    assertEquals(await json("/info"), { ...TABLE.info, key: "id", indexes: ["country"] });
    assertMatch(await refusal("/search"), /^404 No such route.*\/rows\?where=/);
  });

  Deno.test(`a bad query of a ${kind} is a 400 that names the cause`, async () => {
    const { refusal } = client(await open());
    const cases: [string, RegExp][] = [
      ["/rows?where=contry=DE", /"contry".*did you mean "country"/],
      ["/rows?orderBy=-size", /"size"/],
      ["/rows?select=name,size", /"size"/],
      ["/count?by=size", /"size"/],
      ["/count?where=place.depth=1", /"place.depth"/],
      ["/count?where=country==DE", /operator ==/],
      ["/rows?where=country", /expected a column, an operator and a value/],
      ["/rows?where=population>many", /"population".*"many"/],
      ["/rows?where=%FF=1", /where: it is not UTF-8/],
      ["/rows?offset=-1", /offset/],
      ["/rows?orderby=-id", /parameter "orderby": did you mean orderBy/],
      ["/rows?Country=DE", /parameter "Country": did you mean where=country=DE/],
      ["/count?country=DE", /parameter "country": did you mean where=country=DE/],
      ["/count?limit=1", /parameter "limit": expected where, ignoreCase, by/],
      ["/count?by=country&by=name", /by more than once/],
      ["/get?key=abc", /"abc".*integers/],
      ["/get", /no key=/],
    ];
    for (const [path, cause] of cases) {
      assertMatch(await refusal(path), RegExp(`^400 .*${cause.source}`));
    }
  });
}

Deno.test("cells keep every digit, and a table with no key has no row to get", async () => {
  const { text, refusal } = client(Table.open(encodeTable([{ a: 2n ** 63n, b: -0, c: "42.50" }])));
  assertEquals(await text("/rows"), '{"rows":[{"a":9223372036854775808,"b":-0,"c":"42.50"}]}');
  assertEquals(await text("/count?by=a"), '{"counts":[{"value":9223372036854775808,"count":1}]}');
  assertMatch(await refusal("/get?key=1"), /^400 .*the table has none/);
});

Deno.test("a key comes back as it is stored, with every digit", async () => {
  const keys = [-(2n ** 63n), 7, 2n ** 53n + 1n, 2n ** 63n];
  const { text } = client(Table.open(encodeTable(keys.map((id) => ({ id })), { key: "id" })));
  for (const key of keys) {
    assertEquals(await text(`/get?key=${key}`), `{"key":${key},"value":{"id":${key}}}`);
  }
});

Deno.test("a column whose name starts with _ is not taken for a way past a cache", async () => {
  const { json, refusal } = client(Table.open(encodeTable([{ _id: "a" }, { _id: "b" }])));
  assertMatch(await refusal("/rows?_=1&_id=a"), /^400 .*did you mean where=_id=a/);
  assertEquals(await json("/count?_=1&where=_id=a"), { count: 1 });
});

Deno.test("a maxLimit below the default limit marks the page that it cuts", async () => {
  const { json } = client(TABLE, { maxLimit: 50 });
  assertEquals(await json("/rows"), { rows: ROWS.slice(0, 50), stoppedEarly: true });
  assertEquals(await json("/rows?limit=50"), { rows: ROWS.slice(0, 50) });
  assertEquals(await json("/rows?offset=4950"), { rows: ROWS.slice(4950) });
});

Deno.test("a page that a cap cuts short says so, and offset goes on from it", async () => {
  const wanted = ROWS.filter(({ name }) => name.includes("ab"));
  for (const options of [{ maxWork: 300 }, { maxLimit: 50 }]) {
    const { send } = client(TABLE, options);
    const found = [];
    for (let pages = 1;; pages++) {
      const response = await send(`/rows?where=name*=ab&limit=1000&offset=${found.length}`);
      const { rows, stoppedEarly } = await response.json();
      found.push(...rows);
      assertEquals(response.headers.has("etag"), !stoppedEarly);
      if (stoppedEarly) continue;
      assert(pages > 1);
      break;
    }
    assertEquals(found, wanted);
  }
});

Deno.test("under any cap, a count is exact or is not given, and a page is the start of its rows", async () => {
  const paths = [
    "/count?where=name*=a",
    "/count?by=name",
    "/rows?orderBy=name",
    "/rows?where=name*=abc",
  ];
  const outcomes = new Set<string>();
  for (const path of paths) {
    const whole = await client(TABLE, { maxWork: Infinity }).json(path);
    for (let maxWork = 1; maxWork < 100_000; maxWork = Math.ceil(1.5 * maxWork)) {
      const { error, stoppedEarly, ...answer } = await client(TABLE, { maxWork }).json(path);
      const [name] = Object.keys(whole);
      outcomes.add(`${name} ${error ? "refused" : stoppedEarly ? "cut" : "whole"}`);
      if (error) assertMatch(error, /ask for less|narrow the conditions/);
      else if (!stoppedEarly) assertEquals(answer, whole);
      else assertEquals(answer, { [name]: whole[name].slice(0, answer[name].length) });
    }
  }
  assertEquals([...outcomes].sort(), [
    ...["count refused", "count whole"],
    ...["counts cut", "counts refused", "counts whole"],
    ...["rows cut", "rows refused", "rows whole"],
  ]);
});

Deno.test("a RemoteTable that runs out of reads gives the rows that it found, and no count", async () => {
  const random = new Random(3);
  const rows = Array.from({ length: 3000 }, (_, id) => ({ id, text: random.bytes(1500).toHex() }));
  const file = encodeTable(rows, { key: "id" });
  const wanted = rows.filter(({ text }) => text.startsWith("a")).map(({ id }) => ({ id }));
  await using host = new Host((await splitFiles(file, 1 << 20)).files);
  const ask = async (path: string) => {
    const { json } = client(await RemoteTable.open(host.url("index.json")));
    host.log.length = 0;
    const answer = await json(path);
    assert(host.log.length <= 40, `${host.log.length} requests`);
    return answer;
  };
  const page = await ask("/rows?where=text^=a&select=id&limit=1000");
  assert(page.rows.length > 0);
  assertEquals(page, { rows: wanted.slice(0, page.rows.length), stoppedEarly: true });
  for (const path of ["/count?where=text^=a", "/count?where=text^=a&by=id"]) {
    assertMatch((await ask(path)).error, /more than 40 reads/);
  }
});
