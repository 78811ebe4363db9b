// `trp encode --table` and `trp decode` of a table. `encodeTable` and `Table` are the model.

import { assertEquals, assertMatch } from "@std/assert";
import { encodeTable, Table } from "../../table/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { inChunks } from "./large_support.ts";
import { fails, ok, type Setup } from "./support.ts";

const pack = (flags: string, input: Setup["input"]) =>
  ok(`encode - --table ${flags}`.trim(), input);

async function rowsOf(flags: string, input: Setup["input"]) {
  const { bytes, err } = await pack(flags, input);
  return { rows: [...Table.open(bytes)], err };
}

const CITIES = [
  { id: 100, name: "London", country: "GB", population: 8961989, capital: true },
  { id: 9, name: "London", country: "CA", population: 346765, capital: false },
  { id: 27, name: "Bath, Somerset", country: "GB", population: null, capital: false },
];
const CSV = "id,name,country,population,capital\n100,London,GB,8961989,true\n" +
  '9,London,CA,346765,false\n27,"Bath, Somerset",GB,,false\n';
const JSON_LINES = CITIES.map((row) => `${JSON.stringify(row)}\n`).join("");
const ARRAY = JSON.stringify(CITIES);

const SAME_CITIES: [flags: string, input: string][] = [
  ["--from csv", CSV],
  ["--from tsv", CSV.replace(/,(?! )/g, "\t").replaceAll('"', "")],
  ["--from jsonl", JSON_LINES],
  ["--from json", ARRAY],
  ["--in data.cities", `{"cities":[{}],"data":{"n":[[1],{}],"cities":${ARRAY},"z":[{"a":1}]}}`],
  ["--in .[1].all", `[{"all":[{"a":1}]},{"all":${ARRAY}},{"all":[2]}]`],
];

for (const [flags, input] of SAME_CITIES) {
  Deno.test(`a table from ${flags} has the bytes that encodeTable gives`, async () => {
    const plain = await pack(flags, input);
    assertEquals([plain.bytes, plain.err], [encodeTable(CITIES), ""]);
    const { bytes } = await pack(
      `${flags} --key id --index name --index country,-population`,
      input,
    );
    const indexes = ["name", ["country", "-population"]];
    assertEquals(bytes, encodeTable(CITIES, { key: "id", indexes }));
  });
}

Deno.test("a column of CSV is named in any case, or by its number", async () => {
  const table = Table.open((await pack("--from csv --key ID --index 3,-Population", CSV)).bytes);
  assertEquals([table.key, table.indexes], ["id", [["country", "-population"]]]);
});

Deno.test("random records come back equal, in any chunks and with little memory", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const rows = Array.from({ length: random.below(300) }, (_, i) => ({
      id: i * 7919 % 1009,
      [random.pick(["a", "b", "__proto__", "7", ""])]: randomValue(random, 3),
      text: random.text(random.below(9), 'ab"\\é\n'),
    }));
    const text = JSON.stringify({ before: randomValue(random, 3), rows, after: rows.slice(0, 3) });
    const input = inChunks(utf8(text), random);
    const result = await rowsOf("--in rows --key id --index text --memory 8K", input);
    assertEquals(result.rows, rows.sort((a, b) => a.id - b.id), `seed ${seed}`);
  }
});

function randomValue(random: Random, depth: number): unknown {
  const some = () => Array.from({ length: random.below(4) }, () => randomValue(random, depth - 1));
  if (depth > 0 && random.chance(0.3)) return some();
  if (depth > 0 && random.chance(0.3)) return { ...some(), rows: some() };
  return random.pick([null, true, -5, 0.25, 1e300, "", "1", "\ud800"]);
}

Deno.test("codes stay text, and integers of any width are exact", async () => {
  const wide = 42540766411282592856903984951653826560n;
  assertEquals(await rowsOf("--from csv", `zip,n\n10001,1\n02134,${wide}\n,${2n ** 53n + 1n}\n`), {
    rows: [{ zip: "10001", n: 1 }, { zip: "02134", n: wide }, { zip: null, n: 2n ** 53n + 1n }],
    err: "",
  });
  assertEquals(await rowsOf("", `[{"n":[${wide},-${2n ** 63n}]}]`), {
    rows: [{ n: [wide, -(2n ** 63n)] }],
    err: "",
  });
});

Deno.test("a number that a table changes is named, and a flag keeps it", async () => {
  const long = "99999999999999.99";
  const cases: [string, string, RegExp, string, unknown[]][] = [
    ["--from csv", "v,w\n3.1,\n3.10,\n,x", /3\.10 .*beside 3\.1,.*--text v/, "--text v", [
      "3.1",
      "3.10",
      "",
    ]],
    ["--from csv", `v\n0.5\n${long}`, /rounded 1 .*line 3/, "--keep-digits", [0.5, long]],
    ["--from jsonl", `{"v":1}\n{"v":[${long}]}`, /rounded 1 .*line 2/, "--keep-digits", [1, [
      long,
    ]]],
    ["--from json", '[\n{"v":1e400}]', /beyond the range.*line 2/, "--keep-digits", ["1e400"]],
  ];
  for (const [flags, input, warning, fix, kept] of cases) {
    assertMatch((await pack(flags, input)).err, warning);
    const { rows, err } = await rowsOf(`${flags} ${fix}`, input);
    assertEquals([rows.map(({ v }) => v), err], [kept, ""]);
  }
});

Deno.test("a column of amounts stays text, with a warning that --text ends", async () => {
  for (const cells of [["$3.10", "$12"], ["0.5-", "12.75"], ["5 kg", "12 kg"], ["3%", "4.5%"]]) {
    const text = `k,v\na,${cells[0]}\nb,${cells[1]}\n`;
    const { rows, err } = await rowsOf("--from csv", text);
    assertEquals(rows.map(({ v }) => v), cells);
    assertMatch(err, /^.*column 'v' stays text.*\(line 2\).*--text v\n$/);
    assertEquals((await pack("--from csv --text v", text)).err, "");
  }
  assertEquals((await pack("--from csv", "k,v\n1st,1.2.3\n2nd,+44 20\n3rd,007\n")).err, "");
});

Deno.test("a row of units is kept, with a warning that a row of gaps does not get", async () => {
  const under = async (row: string) =>
    (await pack("--from csv", `town,area,height\n${row}\nLeeds,551.7,10\nYork,272,15\n`)).err;
  for (const row of [",-,-", ",sq km,", "name,acres,feet"]) {
    assertMatch(await under(row), /row of units \(line 2\)/);
  }
  for (const row of ["Hull,NA,NA", "Hull,unknown,unknown", ",71,2"]) {
    assertEquals((await under(row)).match(/units/), null);
  }
});

Deno.test("keys are integers if all are, and else text", async () => {
  const keys = async (cells: string, flags = "") =>
    (await rowsOf(`--from csv --key k${flags}`, `k\n${cells.replaceAll(" ", "\n")}`)).rows
      .map(({ k }) => k);
  assertEquals(await keys("100 9 -1 18446744073709551617"), [-1, 9, 100, 2n ** 64n + 1n]);
  assertEquals(await keys("100 9", " --text k"), ["100", "9"]);
  assertEquals(await keys("3.10 3.1 3"), ["3", "3.1", "3.10"]);
  assertEquals(await keys("7 007 true"), ["007", "7", "true"]);
});

Deno.test("a code that comes after the first megabyte is kept, and named", async () => {
  const rows = Array.from({ length: 2200 }, (_, i) => `${10001 + i},${"x".repeat(500)}\n`);
  const text = `zip,note\n${rows.join("")}02134,x\n`;
  const { rows: read, err } = await rowsOf("--from csv", text);
  assertEquals(read.at(-1)!.zip, "02134");
  assertMatch(err, /line 2202.*--text zip/);
  await fails(2, "encode - --table --from csv --key zip", /line 2202: .*'02134'.*--text zip/, text);
});

Deno.test("a column with no name is called by its number", async () => {
  assertEquals((await rowsOf("--from csv --no-header", "a,1\n")).rows, [{ 1: "a", 2: 1 }]);
  const { rows, err } = await rowsOf("--from csv", ",name,size\n0,fig,2\n1,yam,3\n");
  assertEquals(rows[1], { 1: 1, name: "yam", size: 3 });
  assertMatch(err, /column with no name '1'/);
});

Deno.test("a column whose name is taken gets its number, and a warning", async () => {
  const text = "id,name,id,id_3,id\n1,fig,7,a,x\n2,yam,5,b,y\n";
  const { rows, err } = await rowsOf("--from csv --key id_3_3 --index id", text);
  assertEquals(rows[0], { id: 2, name: "yam", id_3_3: 5, id_3: "b", id_5: "y" });
  assertMatch(
    err,
    /^.*column 3 .*repeats the name 'id', so it is called 'id_3_3', and 1 more.*\n$/,
  );
  const numbered = await rowsOf("--from csv", ",0,1\n0,a,b\n");
  assertEquals(numbered.rows, [{ "1_1": 0, 0: "a", 1: "b" }]);
  assertMatch(numbered.err, /no name '1_1'/);
});

Deno.test("a row of empty cells between others is not left out in silence", async () => {
  for (const text of ["a,b\n1,2\n,\n,\n3,4\n,\n", 'a\n1\n""\n\n3\n\n']) {
    const { rows, err } = await rowsOf("--from csv", text);
    assertEquals(rows.map(({ a }) => a), [1, 3]);
    assertMatch(err, /^.*all empty \(line 3 and 1 more\).*\n$/);
  }
  assertEquals((await pack("--from csv", "a,b\n1,2\n\n3,4\n,\n,\n")).err, "");
  const { out } = await ok("decode - --to csv", encodeTable([{ a: null }, { a: 1 }]));
  assertEquals(out, 'a\n""\n1\n');
});

Deno.test("a code that looks like a number with an exponent stays text", async () => {
  assertEquals(await rowsOf("--from csv", "gene,dose\n2310009E13,12e3\n4930412E21,1E5\n"), {
    rows: [{ gene: "2310009E13", dose: 12_000 }, { gene: "4930412E21", dose: 100_000 }],
    err: "",
  });
});

Deno.test("a number beyond a float is named, and leaves the others numbers", async () => {
  const { rows, err } = await rowsOf("--from csv", "v\n5\n1e400\n-1E999\n");
  assertEquals(rows.map(({ v }) => v), [5, "1e400", "-1E999"]);
  assertMatch(err, /^.*beyond the range .*line 3 and 1 more.*\n$/);
});

Deno.test("a last zero is named among versions and settings, but not among prices", async () => {
  const under = async (name: string, cells: string) =>
    (await pack("--from csv", `${name}\n${cells.replaceAll(" ", "\n")}\n`)).err;
  assertMatch(await under("python_version", "2.7 3.10"), /has 3\.10 \(line 3\), .*--text python_v/);
  assertMatch(await under("version", "3.10 3.1"), /has 3\.10 .*beside 3\.1,/);
  assertMatch(await under("value", "3.1 3.10 dark left"), /has 3\.10 .*beside 3\.1,/);
  for (const name of ["price", "conversion"]) assertEquals(await under(name, "4.25 3.10"), "");
});

Deno.test("a column that is empty in the first megabyte is typed by what follows", async () => {
  const head = `pad,title,count\n${`${"x".repeat(500)},,\n`.repeat(2200)}`;
  const { rows } = await rowsOf("--from csv", `${head}a,Dune,NA\nb,Emma,1\nc,1984,2\nd,3.10,3\n`);
  assertEquals(rows.slice(-2), [
    { pad: "c", title: "1984", count: 2 },
    { pad: "d", title: "3.10", count: 3 },
  ]);
});

Deno.test("an input with no rows is an empty table, which keeps its header", async () => {
  const { bytes, err } = await pack("--from csv --key id --index name", "id,name\n");
  assertMatch(err, /found no rows/);
  assertEquals((await ok("decode - --to csv", bytes)).out, "id,name\n");
  for (const [flags, input] of [["--from csv", ""], ["", "[]"], ["--in a", '{"a":[]}']]) {
    assertEquals((await ok("decode -", (await pack(flags, input)).bytes)).out, "[]\n");
  }
});

Deno.test("what a table cannot take is refused, with its place and the way out", async () => {
  const cases: [string, string, RegExp][] = [
    ["--from csv --key name", CSV, /lines 2 and 3: both .*'London' in column 'name'.*--key/],
    ["--key name", ARRAY, /items \[0\] and \[1\]: both .*'London'/],
    ["--key ID", ARRAY, /item \[0\]: it has no field 'ID'; it has 'id', 'name'/],
    ["--from csv --key population", CSV, /line 4: it has no key in column 'population'/],
    ["--from jsonl --key a", '{"a":1}\n\n{"a":"2"}', /line 3: .*string '2'.*all integers/],
    ["--from jsonl --key a", '{"a":1.5}', /line 1: .*'1.5'.*all integers/],
    ["--from csv --index size", CSV, /'size': there is no such column/],
    ["--from csv --text size", CSV, /'size': there is no such column/],
    ["--index nme", ARRAY, /"nme".*did you mean "name"/],
    ["", '[{"a":1},\n[1]]', /item \[1\], which ends in line 2: a row must be an object/],
    ["", `{"links":[{"a":1}],"data":{"a.b":${ARRAY}}}`, /is an object; .*--in 'data\["a.b"\]'/],
    ["", JSON_LINES, /--from jsonl/],
    ["--in citys", `{"cities":${ARRAY}}`, /nothing at 'citys'; .*--in cities/],
    ["--in a", '{"a":1}', /'a' is one value/],
    ["--in a", ARRAY, /nothing at 'a'; .*--in \./],
  ];
  for (const [flags, input, cause] of cases) {
    await fails(2, `encode - --table ${flags}`.trim(), cause, input);
  }
});

Deno.test("flags that do not suit a table, or need one, are refused", async () => {
  for (const flag of ["--value a", "--keep-order", "--suggest", "--format classic"]) {
    await fails(1, `encode - --table ${flag}`, /for a table: /);
  }
  await fails(1, "encode - --table --from lines", /--table on lines/);
  await fails(1, "encode - --table --index a,,b", /--index: got 'a,,b'/);
  for (const flag of ["--index a", "--in a", "--from csv --text a"]) {
    await fails(1, `encode - ${flag}`, /it needs --table/);
  }
});

Deno.test("--in finds the records for --key too", async () => {
  const { bytes } = await ok(
    "encode - --in cities --key id --value country",
    `{"cities":${ARRAY}}`,
  );
  assertEquals((await ok("decode -", bytes)).out, '{"100":"GB","27":"GB","9":"CA"}\n');
});

Deno.test("decode gives a table back as each kind", async () => {
  const { bytes } = await pack("--from csv", CSV);
  const as = async (flags: string, file = bytes) => (await ok(`decode - ${flags}`, file)).out;
  assertEquals(await as("--to csv"), CSV);
  assertEquals(await as("--to jsonl"), JSON_LINES);
  assertEquals(await as("--to json"), `${ARRAY}\n`);
  assertEquals(
    await as("--to lines", (await pack("--from csv --key id", CSV)).bytes),
    "9\n27\n100\n",
  );
  await fails(2, "decode - --to lines", /no key.*--to csv/, bytes);
  await fails(2, "decode - --max-bytes 50", /--max-bytes/, bytes);
  const nested = [{ a: [1, { b: [] }, {}] }, {}];
  assertEquals(await as("--pretty", encodeTable(nested)), `${JSON.stringify(nested, null, 2)}\n`);
});

Deno.test("decode keeps the order of columns, every digit, and the guard on formulas", async () => {
  const text = "land,2020,1999,note\nUK,18446744073709551617,1e+21,'=A1\n";
  const { bytes } = await pack("--from csv", text);
  assertEquals((await ok("decode - --to csv", bytes)).out, text);
  assertMatch((await ok("decode - --to csv --no-formula-guard", bytes)).out, /,=A1\n/);
  assertEquals(
    (await ok("decode - --to jsonl", bytes)).out,
    '{"land":"UK","2020":18446744073709551617,"1999":1e+21,"note":"=A1"}\n',
  );
  const sparse = encodeTable([{ a: { b: 1 } }, { constructor: "x" }]);
  assertEquals((await ok("decode - --to csv", sparse)).out, 'a,constructor\n"{""b"":1}",\n,x\n');
});

Deno.test("a table whose rows share no column is refused as CSV before the first row", async () => {
  const bytes = encodeTable(Array.from({ length: 300 }, (_, i) => ({ [`f${i}`]: 1 })));
  await fails(2, "decode - --to csv --max-bytes 80000", /300 rows of 300 columns/, bytes);
});
