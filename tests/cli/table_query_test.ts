// The commands that read a table.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { fails, ok, save, testInFolder, trp } from "./support.ts";

const ROWS = [
  { id: 9, name: "Leeds", county: "Yorks", people: 536280, tags: ["city"], at: { lat: 53.8 } },
  { id: 100, name: "Bradford", county: "Yorks", people: 349561, tags: [] },
  { id: -5, name: "=Oxford", county: null, people: 162100 },
  { id: 2n ** 64n, name: "Ford\x1b[0m", county: "Kent" },
];
const TOWNS = encodeTable(ROWS, { key: "id", indexes: ["name", ["county", "-people"]] });
const KEYLESS = encodeTable([{ n: 3 }, { n: 1 }, { n: 2 }]);

const out = async (words: string, file: Uint8Array = TOWNS) => (await ok(words, file)).out;
const names = async (flags: string) =>
  (await out(`query - --select name --json ${flags}`)).trim().split("\n").map((line) =>
    JSON.parse(line).name.slice(0, 4)
  ).join();

Deno.test("query prints aligned columns, with numbers on the right and controls spelled out", async () => {
  assertEquals((await out("query - --select name,people,county,tags")).split("\n"), [
    "name           people  county  tags",
    "=Oxford        162100  null",
    'Leeds          536280  Yorks   ["city"]',
    "Bradford       349561  Yorks   []",
    "Ford\\u001b[0m          Kent",
    "",
  ]);
});

Deno.test("a wide or a very long cell does not upset the other rows", async () => {
  const long = "x".repeat(60);
  const input = encodeTable([{ a: "日本", b: "1" }, { a: long, b: "2" }]);
  assertEquals((await trp("query -", { input, terminal: true })).out.split("\n"), [
    `a${" ".repeat(49)}b`,
    `日本${" ".repeat(46)}1`,
    `${long}  2`,
    "",
  ]);
});

Deno.test("columns line up in a pipe too, and widen for rows that come late", async () => {
  assertEquals(await out("query -", encodeTable([{ a: "日本", b: "x" }])), "a     b\n日本  x\n");
  const cells = [...Array(1000).fill("a"), "late", "a", "x".repeat(60), "a"];
  const lines = (await out("query -", encodeTable(cells.map((a) => ({ a, b: "x" }))))).split("\n");
  assertEquals(lines.slice(-6, -1), ["a  x", "late  x", "a     x", `${cells[1002]}  x`, "a     x"]);
});

Deno.test("query filters, sorts and pages", async () => {
  assertEquals(await names("--where county=Yorks --where people>400000"), "Leed");
  assertEquals(await names("--where county=Kent --where county=null"), "=Oxf,Ford");
  assertEquals(await names("--where name*=ford"), "=Oxf,Brad");
  assertEquals(await names("--where name*=ford --ignore-case"), "=Oxf,Brad,Ford");
  assertEquals(await names("--where tags~=city --where at.lat>=53"), "Leed");
  assertEquals(await names("--order-by -county,people"), "Brad,Leed,Ford,=Oxf");
  assertEquals(await names("--order-by=-people --offset 1 --limit 2"), "Brad,=Oxf");
  assertEquals(await ok("query - --where id=1", TOWNS).then(({ out, err }) => [out, err]), [
    "",
    "trp: no row matches\n",
  ]);
});

Deno.test("a query that finds nothing says which habit from other tools may be why", async () => {
  const hints: [string, RegExp][] = [
    ["county=Kent,Yorks", /repeat --where/],
    ["name=Lee*", /\^= finds a start/],
    ["name*=%ee%", /no wildcards/],
    ["name='Leeds'", /single quotes/],
    ["name=Leeds AND people>5", /its own --where/],
    ["name=Rock and Roll", /matches\n$/],
    ["name*=zz", /matches\n$/],
    ['name="a,b*"', /matches\n$/],
  ];
  for (const [condition, hint] of hints) {
    assertMatch((await ok(["query", "-", "--where", condition], TOWNS)).err, hint);
  }
  for (const flag of ["--count", "--count-by id"]) {
    assertMatch((await ok(`query - --where name=Lee* ${flag}`, TOWNS)).err, /no wildcards/);
  }
});

Deno.test("query writes exact JSON, and CSV that a spreadsheet does not run", async () => {
  assertEquals(await out("query - --where id>100 --select id --json"), `{"id":${2n ** 64n}}\n`);
  const first = "query - --limit 1 --select name,county,people --to";
  assertEquals(await out(`${first} csv`), "name,county,people\n'=Oxford,,162100\n");
  assertMatch(await out(`${first} tsv --no-formula-guard`), /\n=Oxford\t\t162100\n$/);
  assertEquals(await out("query - --to csv"), await out("decode - --to csv"));
  assertEquals(await out("query - --json"), await out("decode - --to jsonl"));
  assert(!(await trp("query - --to csv", { input: TOWNS, terminal: true })).out.includes("\x1b"));
});

Deno.test("query counts, and explains", async () => {
  assertEquals(await out("query - --count --where county=Yorks"), "2\n");
  assertEquals(
    await out("query - --count-by county --offset 1"),
    "county  count\nKent        1\nYorks       2\n",
  );
  assertEquals(
    await out("query - --count-by county --limit 1 --json"),
    '{"value":null,"count":1}\n',
  );
  assertEquals(
    await out("query - --count-by count --to csv", encodeTable([{ count: 7 }])),
    "value,count\n7,1\n",
  );
  assertEquals(
    await out("query - --explain --where county=Yorks --order-by=-people"),
    "Index:      county,-people\nScans:      no\nSorts:      no\n",
  );
  assertEquals(
    await out("query - --explain --json --where people>1 --order-by at.lat"),
    '{"index":null,"scans":true,"sorts":true}\n',
  );
});

Deno.test("counts can be sorted by their size, and equal ones stay in the order of values", async () => {
  const counts = "query - --count-by county --to csv";
  assertEquals(await out(`${counts} --order-by=-count --limit 2`), "county,count\nYorks,2\n,1\n");
  assertEquals(await out(`${counts} --order-by count`), "county,count\n,1\nKent,1\nYorks,2\n");
  assertMatch((await ok(`${counts} --offset 3`, TOWNS)).err, /after the first 3/);
});

Deno.test("a query that does not fit the table is a mistake in the command line", async () => {
  const cases: [string, RegExp][] = [
    ["--where poeple>1", /did you mean "people"\?/],
    ["--select nme --to csv", /did you mean "name"\?/],
    ["--order-by at.lng --to csv", /"at.lng"/],
    ["--count-by conty", /did you mean "county"\?/],
    ["--where people", /expected a column, an operator and a value; put a condition in quotes/],
    ["--order-by name,people:DESC", /got 'people:DESC', expected -people/],
    ["--count-by county --order-by name", /expected count or -count/],
    ["--count-by county --order-by=", /order-by/],
    ["--count-by county --count-by name", /--count-by twice/],
    ["--where people>many", /Cannot compare "people" with "many"/],
    ["--where name=leeds --ignore-case", /only to a condition with \^= or \*=/],
    ["--count --limit 1", /--limit with --count/],
    ["--json --to csv", /--to with --json/],
    ["--csv", /did you mean --to csv\?/],
    ["name=Leeds", /a condition comes after --where/],
  ];
  for (const [flags, cause] of cases) await fails(1, `query - ${flags}`, cause, TOWNS);
});

Deno.test("a command that does not suit a file names one that does", async () => {
  for (const words of ["search - a", "match - a", "fuzzy - a", "select - a", "suggest - a"]) {
    await fails(2, words, /on a table: use trp query FILE --/, TOWNS);
  }
  await fails(1, "list - --json --types", /rows are plain JSON/, TOWNS);
  await fails(1, "list - --in at", /'trp query --select'/, TOWNS);
  await fails(2, "get - 0", /has none; use 'trp query'/, KEYLESS);
  await fails(1, "list - --gt 0", /no key; use 'trp query --where'/, KEYLESS);
  await fails(2, "query -", /not a table; use 'trp get'.* --table/, encode({ a: 1 }));
  await fails(2, "query -", /'trp suggest' queries it/, encodeSuggestions([{ text: "a" }]));
});

Deno.test("get gives a row by its key, or a value by a path from there", async () => {
  assertEquals(JSON.parse(await out("get - 9 --json --pretty")), ROWS[0]);
  assertEquals(await out("get - -5.name --raw"), "=Oxford\n");
  assertEquals(await out("get - 9.at.lat"), "type:  float64\nvalue: 53.8\n");
  assertEquals(await out(`get - 9.tags[0] ${2n ** 64n}.county --raw`), "city\nKent\n");
  const dotted = encodeTable([{ k: "a.b", b: 1 }, { k: "a", b: 2 }], { key: "k" });
  assertEquals(await out("get - a.b --json", dotted), '{"k":"a.b","b":1}\n');
  assertEquals(await out('get - ["a.b"].b --json', dotted), "1\n");
});

Deno.test("get says whether the row or the field is missing, and when a dot needs quotes", async () => {
  for (const key of ["7", "Leeds", "7.name"]) {
    await fails(3, `get - ${key}`, /not found in column 'id'\n/, TOWNS);
  }
  for (const key of ["9.tags.length", "9.constructor", "9.name[0]"]) {
    await fails(3, `get - ${key}`, /not found; the row '9' has no such field/, TOWNS);
  }
  await fails(3, "get - .", /'trp query' prints every row/, TOWNS);
  const dotted = encodeTable([{ k: "St. Ives", "sq.km": 7, n: 1 }], { key: "k" });
  await fails(3, ["get", "-", "St. Ives.n"], /as in '\["St. Ives"\].n'/, dotted);
  await fails(3, ["get", "-", "St. Ives.sq.km"], /as in '\["St. Ives"\]\["sq.km"\]'/, dotted);
});

Deno.test("list gives the rows in their order, within bounds on the key", async () => {
  const keys = async (flags: string, file?: Uint8Array) =>
    (await out(`list - --json ${flags}`, file)).trim().split("\n").map((line) =>
      JSON.parse(line).key
    );
  assertEquals(await out("list -"), await out("query -"));
  assertEquals(await keys("--gt -5 --lte 100"), [9, 100]);
  assertEquals(await keys("--lt 101 --reverse --limit 2"), [100, 9]);
  assertEquals(await keys("--limit 2", KEYLESS), [0, 1]);
  assertEquals(await keys("--reverse", KEYLESS), [2, 1, 0]);
  assertEquals(await out("list - --reverse --limit 2", KEYLESS), "n\n2\n1\n");
});

Deno.test("info shows the key, the indexes, and each column's types and size", async () => {
  const text = await out("info -");
  assertMatch(text, /^Rows: +4$/m);
  assertMatch(text, /^Content: +table\nKey: +id\nIndex: +name\nIndex: +county,-people$/m);
  assertMatch(text, /^county +null, string +4 +\d+ +[\d.]+%$/m);
  assertMatch(await out("info -", KEYLESS), /^Key: +none\nIndex: +none$/m);
  const { content, rows, key, indexes, columns } = JSON.parse(await out("info - --json"));
  const table = Table.open(TOWNS);
  assertEquals([content, rows, key, indexes], ["table", 4, "id", table.indexes]);
  assertEquals(columns, table.info.columns);
});

Deno.test("validate, dump and embed work on a table", async () => {
  assertEquals(await out("validate -"), `-: valid (4 rows, ${TOWNS.length} bytes)\n`);
  const damaged = TOWNS.map((byte, i) => i === TOWNS.length - 9 ? ~byte : byte);
  assertMatch((await trp("validate -", { input: damaged })).out, /INVALID/);
  assertMatch(await out("dump -"), /^Content: +table$.*^schema .*^rows /ms);
  const module = `data:text/javascript,${encodeURIComponent(await out("embed -"))}`;
  assertEquals(Table.open((await import(module)).default).get(9), ROWS[0]);
});

testInFolder("a table at a URL, whole or split, answers as it does on disk", async (folder) => {
  const random = new Random(1);
  const rows = Array.from({ length: 12_000 }, (_, id) => ({
    id,
    group: random.below(50),
    text: random.text(120, "0123456789abcdef"),
  }));
  const file = encodeTable(rows, { key: "id", indexes: ["group"] });
  const path = save(folder, "a.trp", file);
  await ok(["split", path, "-o", folder, "--size", "32K"]);

  let sent = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const whole = Deno.readFileSync(folder + new URL(request.url).pathname);
    const [start, last] = request.headers.get("range")?.match(/\d+/g)?.map(Number) ?? [];
    if (!request.url.endsWith("/a.trp")) return new Response(whole);
    const body = whole.slice(start, last + 1);
    sent += body.length;
    const headers = {
      "content-range": `bytes ${start}-${start + body.length - 1}/${whole.length}`,
    };
    return new Response(body, { status: 206, headers });
  });
  const origin = `http://127.0.0.1:${server.addr.port}`;

  assertEquals((await ok(`get ${origin}/a.trp 7000.text --raw`)).out, `${rows[7000].text}\n`);
  assert(sent < file.length / 2, `${sent} of ${file.length} bytes were read`);
  for (
    const [name, ...flags] of [
      "query --where group=7 --order-by=-text --offset 3 --limit 5",
      "query --where text*=abcd --to csv",
      "query --count-by group --json",
      "list --gte 10500 --reverse",
      "get 1 11999",
    ].map((line) => line.split(" "))
  ) {
    const expected = (await ok([name, path, ...flags])).out;
    for (const url of [`${origin}/a.trp`, `${origin}/index.json`]) {
      assertEquals((await ok([name, url, ...flags])).out, expected);
    }
  }
});
