// No cell or header is changed or lost without a word, and a message names the true cause.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { Random } from "../support/random.ts";
import { fails, ok, read, save, testInFolder } from "./support.ts";

const csv = (text: string, flags = "") => read(`--from csv ${flags}`.trim(), text);

async function toCsv(value: unknown, flags = "") {
  const { bytes } = await ok("encode -", JSON.stringify(value));
  return (await ok(`decode - --to csv ${flags}`.trim(), bytes)).out;
}

Deno.test("a cell in apostrophes is read as it is written", async () => {
  assertEquals((await csv("face,meaning\n'-',blank stare\n'@_@',dazed\n")).value, {
    "'-'": "blank stare",
    "'@_@'": "dazed",
  });
  const operators = { value: { add: "'+'", same: "'=='" }, err: "" };
  assertEquals(await csv("name,token\nadd,'+'\nsame,'=='\n"), operators);
  assertEquals(await csv(`"name","token"\n"add","'+'"\n"same","'=='"\n`), operators);
});

Deno.test("a guard is taken off with a note, or kept with --no-formula-guard", async () => {
  const text = "k,v\na,'=1+1\nb,'+44 20\n";
  const { value, err } = await csv(text);
  assertEquals(value, { a: "=1+1", b: "+44 20" });
  assertMatch(err, /^.*apostrophe.*line 2 and 1 more.*--no-formula-guard.*\n$/);
  assertEquals((await csv(text, "--infer-types")).err, err);
  assertEquals(await csv(text, "--no-formula-guard"), {
    value: { a: "'=1+1", b: "'+44 20" },
    err: "",
  });
});

Deno.test("decode guards formulas, unless it is told not to", async () => {
  const value = { "-ness": "-1,234.50", "@scope/pkg": "+44 20 7946 0000", "none": "-" };
  const plain = 'key,value\n-ness,"-1,234.50"\n@scope/pkg,+44 20 7946 0000\nnone,-\n';
  assertEquals(await toCsv(value, "--no-formula-guard"), plain);
  assertEquals(await toCsv(value), plain.replace(/(?<=[\n,"])[-+@]/g, "'$&"));
  assertEquals(await toCsv([{ "=a": "=b" }], "--no-formula-guard"), "=a\n=b\n");
  await fails(1, "decode - --no-formula-guard", /needs --to csv\|tsv/);
});

Deno.test("any text of signs and apostrophes comes back, with the guard or without", async () => {
  const random = new Random(1);
  const value = Object.fromEntries(
    Array.from({ length: 500 }, (_, i) => [`k${i}`, random.text(random.below(5), "''-=@ a1,\"")]),
  );
  for (const flags of ["", "--no-formula-guard"]) {
    assertEquals((await csv(await toCsv(value, flags), flags)).value, value);
  }
});

const HEADERS: [claim: string, text: string, value: unknown][] = [
  ["spaces after its commas", "id, name, city\n1,Ann,Leeds\n2,Bo,York\n", {
    1: { name: "Ann", city: "Leeds" },
    2: { name: "Bo", city: "York" },
  }],
  ["spaces, above words alone", "tree, leaf, bark\noak,lobed,rough\nash,split,pale\n", {
    oak: { leaf: "lobed", bark: "rough" },
    ash: { leaf: "split", bark: "pale" },
  }],
  ["a space, above one row", "Item; Cost\nfig;2\n", { fig: "2" }],
  ["spaces before quoted names", 'id, "name, full", "city"\n1,Ann,Leeds\n', {
    1: { "name, full": "Ann", city: "Leeds" },
  }],
  ["spaces, as some cells have", 'id, name, city\n1,Ann, "Leeds, UK"\n2,Bo,York\n', {
    1: { name: "Ann", city: "Leeds, UK" },
    2: { name: "Bo", city: "York" },
  }],
  ["## in front", "##0\n1\n12\n", { 1: null, 12: null }],
  ["## in front of words", "##word,kind\nfig,fruit\nyam,root\n", { fig: "fruit", yam: "root" }],
  ["## for a name", "##,name\n1,Ann\n2,Bo\n", { 1: "Ann", 2: "Bo" }],
  ["## and a space, above numbers", "## count\n10\n20\n30\n", { 10: null, 20: null, 30: null }],
  ["a code fence above", "```csv\nid,name\n1,Ann\n2,Bo\n```", { 1: "Ann", 2: "Bo" }],
  ["a code fence above one column", "\r\n```\r\nword\r\nfig\r\n```\r\n", { fig: null }],
];

for (const [claim, text, value] of HEADERS) {
  Deno.test(`a header with ${claim} is the header`, async () => {
    assertEquals(await csv(text), { value, err: "" });
  });
}

Deno.test("lines of ## that do not fit the table are comments", async () => {
  const { value, err } = await read("--from tsv", "##format=4\n##by=x\n#id\tpos\na\t1\nb\t2\n");
  assertEquals(value, { a: "1", b: "2" });
  assertMatch(err, /took line 3 as the header/);
});

Deno.test("two spaced words above other words are the header, with a warning", async () => {
  const { value, err } = await csv("fruit, colour\nfig,purple\nyam,brown\n");
  assertEquals(value, { fig: "purple", yam: "brown" });
  assertMatch(err, /took line 1 as the header.*--skip-lines 1/);
});

Deno.test("a code fence that cannot be read past is named", async () => {
  const cases: [string, string, RegExp][] = [
    ["csv", "id,name\n1,Ann\n```\n", /line 3: .*code fence/],
    ["csv", "```\nid,name\n1,Ann\n```\nEnjoy\n", /line 5: .*code fence/],
    ["json", '```json\n{"a":1}\n```\n', /code fence/],
    ["jsonl", '```\n{"key":"a"}\n```\n', /line 1: .*code fence/],
  ];
  for (const [kind, text, cause] of cases) await fails(2, `encode - --from ${kind}`, cause, text);
  assertMatch((await csv("```\nid,name\n1,Ann\n")).err, /fence.*never closed/);
});

testInFolder("a JSON array is named where JSON Lines is wanted", async (folder) => {
  const old = save(folder, "old", (await ok("encode -", '{"a":1}')).bytes);
  for (const text of ['[\n  {"key":"a","value":2}\n]\n', '[{"key":"a","value":2}]']) {
    await fails(2, ["patch", old, "-"], /line 1: .*JSON array; write each/, text);
    await fails(2, "encode - --from jsonl", /line 1: .*JSON array; .*--from json/, text);
  }
});

Deno.test("an image or a PDF is named, and not called bad JSON", async () => {
  await fails(2, "encode -", /a PDF document\n/, "%PDF-1.7\n");
  await fails(
    2,
    "encode -",
    /a PNG image\n/,
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10),
  );
});

Deno.test("records that share no field are refused before the first row", async () => {
  const records = (count: number) => Array.from({ length: count }, (_, i) => ({ [`f${i}`]: 1 }));
  const many = await ok("encode - --format dense", JSON.stringify(records(35_000)));
  await fails(2, "decode - --to csv", /35000 rows of 35000 columns.*--to jsonl/, many.bytes);
  const few = await ok("encode -", JSON.stringify({ ...records(300) }));
  await fails(2, "decode - --to tsv --max-bytes 80000", /300 rows.*--max-bytes/, few.bytes);
});

Deno.test("a cell with many thousands of quotes or escapes is read whole", async () => {
  const cell = 'a"'.repeat(10_000);
  for (const [mark, flags] of [['""', ""], ['\\"', "--escape \\"]]) {
    const { value } = await csv(`k,v\na,"${cell.replaceAll('"', mark)}"\nb,"x${mark}"\n`, flags);
    assert(value.a === cell);
    assertEquals(value.b, 'x"');
  }
});

Deno.test("dropped rows are counted apart from a record's repeated names", async () => {
  const { err } = await read("--key id", '[{"id":1,"a":1,"a":2},{"id":2},{"id":2}]');
  assertMatch(err, /1 row was dropped; the key is column 'id'.*--key.*--table.*\n.*1 repeated key/);
});
