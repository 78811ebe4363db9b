import { assertEquals, assertMatch } from "@std/assert";
import { Dict } from "../../core/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { fails, ok, read, trp } from "./support.ts";

const csv = async (text: string, flags = "") =>
  (await read(`--from csv ${flags}`.trim(), text)).value;

const TOWNS = { Leeds: { code: "0113", area: "551,7" }, York: { code: "01904", area: "272" } };
const BODY = 'town,code,area\nLeeds,0113,"551,7"\nYork,01904,272\n';

const SAME_TOWNS: Record<string, string> = {
  "commas": BODY,
  "semicolons and decimal commas": "town;code;area\nLeeds;0113;551,7\nYork;01904;272\n",
  "tabs": "town\tcode\tarea\nLeeds\t0113\t551,7\nYork\t01904\t272\n",
  "bars": "town|code|area\nLeeds|0113|551,7\nYork|01904|272\n",
  "a sep= line": "sep=:\ntown:code:area\nLeeds:0113:551,7\nYork:01904:272\n",
  "every cell quoted": '"town","code","area"\n"Leeds","0113","551,7"\n"York","01904","272"\n',
  "a space after each comma": 'town, code, area\nLeeds, 0113, "551,7"\nYork, 01904, 272\n',
  "spaces after the names": BODY.replace("town,code,area", "town ,code ,area "),
  "empty rows": `,,\n${BODY.replace("York", ",,\n\nYork")},,\n"","",""\n`,
  "an empty last column": BODY.replaceAll("\n", ",\n"),
  "an empty first column": BODY.replace(/^(?=.)/gm, ","),
  "no name for the key column": BODY.replace("town", ""),
};

const TITLES: Record<string, string> = {
  "a title": "Towns\n",
  "a title and an empty row": "Towns,,\n,,\n",
  "a title with a comma": "Towns, 2024\n\n",
  "a quoted title of two lines": '"Towns;\nand more"\n',
  "notes on the export": "# Exported: 2024-03-17\n# Source: census\n",
  "labelled notes": "Exported,2024-03-17,\nSource,census,\n,,\n",
  "a row of group names": ",Facts,\n",
};

for (const [form, text] of Object.entries(SAME_TOWNS)) {
  Deno.test(`a table with ${form} reads as the clean one`, async () => {
    assertEquals(await read("--from csv", text), { value: TOWNS, err: "" });
  });
}

for (const [form, title] of Object.entries(TITLES)) {
  Deno.test(`a table under ${form} reads as the clean one, and says so`, async () => {
    const { value, err } = await read("--from csv", title + BODY);
    assertEquals(value, TOWNS);
    assertMatch(err, RegExp(`took line ${title.split("\n").length} as the header`));
  });
}

Deno.test("a title is found above two columns, and above semicolons", async () => {
  assertEquals(await csv("Prices,\nfruit,price\nfig,2\n"), { fig: "2" });
  assertEquals(await csv("Prices, 2024\nfruit;price\nfig;2,5\nyam;1,5\n"), {
    fig: "2,5",
    yam: "1,5",
  });
});

Deno.test("one column is a set of keys, and two are a plain dictionary", async () => {
  assertEquals(await csv("word\nb\na;c\nd\n"), { b: null, "a;c": null, d: null });
  const { bytes } = await ok("encode - --from csv", "path,to\n/a.html,007\n");
  assertEquals([...Dict.open(bytes)], [["/a.html", "007"]]);
});

Deno.test("a record's names and keys may be anything that JSON's may", async () => {
  const { bytes } = await ok("encode - --from csv", "k,__proto__,a.b\nx[0],1,2\n");
  assertEquals((await ok("decode -", bytes)).out, '{"x[0]":{"__proto__":"1","a.b":"2"}}\n');
});

Deno.test("--key and --value take a name in any case, or a number", async () => {
  assertEquals(await csv(BODY, "--value code"), { Leeds: "0113", York: "01904" });
  assertEquals(await csv(BODY, "--key CODE --value 1"), { "0113": "Leeds", "01904": "York" });
  assertEquals((await csv(BODY, "--key 2"))["0113"], { town: "Leeds", area: "551,7" });
  assertEquals(await csv("a,1,b\nx,y,z\n", "--value 1"), { x: "y" });
  await fails(2, "encode - --from csv --key size", /'size'.*'town', 'code', 'area'/, BODY);
});

Deno.test("with --no-header the first row is data, and a record is an array", async () => {
  assertEquals(await csv("a,1\nb,2\n", "--no-header"), { a: "1", b: "2" });
  assertEquals(await csv("a;1;x\n", "--no-header"), { a: ["1", "x"] });
  assertEquals(await csv("a,1,x\n", "--no-header --key 3 --value 2"), { x: "1" });
});

Deno.test("--keep-order keeps the order of rows and of columns", async () => {
  const { bytes } = await ok("encode - --from csv --keep-order", "k,z,y\nb,1,2\na,3,4\n");
  assertEquals((await ok("decode - --to csv", bytes)).out, "key,z,y\nb,1,2\na,3,4\n");
});

Deno.test("--infer-types converts only what JSON would call a number", async () => {
  const cells = ["007", "+44", "12", "-3", "1.0", "1e3", "TRUE", "", "NaN", "1e999", "0x1"];
  const big = ["18446744073709551615", "18446744073709551616"];
  const expected = '"007" "+44" 12 -3 1.0 1000.0 true null "NaN" "1e999" "0x1" ' +
    `${big[0]} "${big[1]}"`;
  for (const extra of ["", ",x"]) {
    const rows = [...cells, ...big].map((cell, i) => `${10 + i},${cell}${extra}`);
    const { bytes } = await ok(
      "encode - --from csv --infer-types",
      `k,v${extra}\n${rows.join("\n")}`,
    );
    const { out } = await ok(["match", "-", extra ? "*.v" : "*", "--json"], bytes);
    assertEquals(Array.from(out.matchAll(/"value":(.*)}/g), (m) => m[1]).join(" "), expected);
  }
});

Deno.test("--infer-types does not guess at a local number", async () => {
  const { value, err } = await read("--from csv --infer-types", "k;v\na;1,5\nb;1.234,5\n");
  assertEquals(value, { a: "1,5", b: "1.234,5" });
  assertMatch(err, /stay text \(line 2 and 1 more\)/);
});

Deno.test("a line break in a cell is kept as it is written", async () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    assertEquals(await csv('k,v\na,"1\n2"\n'.replaceAll("\n", end)), { a: `1${end}2` });
  }
  assertEquals(await csv('k,v\na,"1\r\n2\r3"\n'), { a: "1\r\n2\r3" });
});

Deno.test("a stray quote is text", async () => {
  const { value } = await read("--from tsv", 'k\tv\n5" nail\t1\n"Weird Al" Y\t2\n');
  assertEquals(value, { '5" nail': "1", '"Weird Al" Y': "2" });
});

Deno.test("what is ambiguous or broken is refused, with its line and the way out", async () => {
  const cases: [string, RegExp][] = [
    ["a,b;c\n1,2;3\n", /line 1: both ',' and ';'.*--delimiter/],
    ["k,v\na,1\nb,1,5\nc,2\n", /line 3: it has 3 cells, but line 1 has 2; quote/],
    ["k,v\na,1\nb\nc,2\n", /line 3: it has 1 cell, but line 1 has 2/],
    ['k,v\na,"x\r\ny"\n\nb\n', /line 5: it has 1 cell/],
    ["k,v\na,1,x\nb,2,y\n", /line 2: it has 3 cells/],
    ['k,v\na,1\nb,"2\nc,3\n', /line 3: a quote is not closed/],
    ['k,v\na,"1\nb,2\nc,"3" x\n', /line 2: a quote is not closed/],
    ["k,v,v\na,1,2\n", /line 1: column 3 .*repeats the name 'v'/],
    ["k,,v\na,1,2\n", /line 1: column 2 .*no name/],
    ["Prices, 2024\nfruit,price\nfig,2\n", /line 1: it may be a title.*--skip-lines/],
    ["fruit,\nfig,2\nyam,1\n", /line 1: it may be a title.*--skip-lines/],
  ];
  for (const [text, cause] of cases) await fails(2, "encode - --from csv", cause, text);
});

Deno.test("--delimiter and --skip-lines settle what is in doubt", async () => {
  assertEquals(await csv("a,b;c\n1,2;3\n", "--delimiter ;"), { "1,2": "3" });
  assertEquals(await csv("a\tb,c\n1\t2,3\n", "--delimiter tab"), { 1: "2,3" });
  assertEquals(await csv('Prices, "2024\r\nfruit,price\r\nfig,2', "--skip-lines 1"), { fig: "2" });
  assertEquals(await csv("fruit,\nfig,2\nyam,1\n", "--skip-lines 0"), { fig: "2", yam: "1" });
  await fails(2, "encode - --from csv --skip-lines 2", /line 5: /, "x\ny\nk,v\na,1\nb\n");
});

Deno.test("a header that may be a title, and an empty key, get a warning", async () => {
  assertMatch((await read("--from csv", "Words\n\nword\nfig\n")).err, /line 1.*--skip-lines/);
  assertMatch((await read("--from csv", "k,v\na,1\n,2\n")).err, /key is empty \(line 3\)/);
});

Deno.test("a long table is read across chunks, with its lines still counted", async () => {
  const rows = Array.from({ length: 6000 }, (_, i) => `k${i},"a\r\n""${i}""\r\nb"\r\n`);
  const bytes = utf8(`key,value\r\n${rows.join("")}`);
  const chunks = Array.from(
    { length: Math.ceil(bytes.length / 997) },
    (_, i) => bytes.subarray(i * 997, (i + 1) * 997),
  );
  const value = Object.fromEntries(rows.map((_, i) => [`k${i}`, `a\r\n"${i}"\r\nb`]));
  assertEquals(await read("--from csv --format dense", chunks), { value, err: "" });
  const { err } = await trp("encode - --from csv", { input: [...chunks, utf8("short")] });
  assertMatch(err, /line 18002: it has 1 cell/);
});
