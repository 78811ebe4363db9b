import { assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { encodeKeys } from "../../core/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { MockServer } from "../edge/mock_server.ts";
import { withSection } from "../suggest/support.ts";
import { fails, ok, trp } from "./support.ts";

const ITEMS = [
  { text: "São Paulo", weight: 10021295, aliases: ["Sampa", "SP"], data: { country: "BR" } },
  { text: "York", weight: 153717, data: { country: "GB" } },
  { text: "York", weight: 43992.5, data: { country: "US" } },
  { text: "Yorkton", data: { country: "CA" } },
];
const FILE = encodeSuggestions(ITEMS);
const FIELDS = "--key name --weight people --alias also";
const RECORDS = ITEMS.map(({ text, weight, aliases, data }) => (
  { ...data, name: text, people: weight, also: aliases }
));
const CSV = `country,name,people,also
BR,São Paulo,10021295,Sampa | SP
GB,York,153717,
US,York, 43992.5,
CA,Yorkton,,
`;

const jsonLines = (records) => records.map((record) => JSON.stringify(record)).join("\n");

async function encoded(flags, input) {
  const { bytes, err } = await ok(`encode - --suggest ${flags}`.trim(), input);
  assertEquals(err, "");
  return bytes;
}

async function listed(flags, input) {
  const { out } = await ok(["suggest", "-", "", "--json"], await encoded(flags, input));
  return out.trim().split("\n").map((line) => line.replace(',"distance":0', ""));
}

Deno.test("a table, JSON Lines and a JSON array all give the library's file", async () => {
  for (
    const [flags, input] of [
      [`--from csv ${FIELDS}`, CSV],
      [`--from csv ${FIELDS}`, gzipSync(`\ufeff${CSV.replaceAll("\n", "\r\n")}`)],
      ["--from tsv --key 2 --weight 3 --alias ALSO", CSV.replaceAll(",", "\t")],
      [`--from jsonl ${FIELDS}`, jsonLines(RECORDS)],
      [FIELDS, JSON.stringify(RECORDS, null, 2)],
      ["--from jsonl", jsonLines(ITEMS)],
      ["--format dense", JSON.stringify(ITEMS)],
    ]
  ) assertEquals(await encoded(flags, input), FILE, flags);
});

Deno.test("a word list, an array of texts and an object of counts are read with no flags", async () => {
  const words = [{ text: "b c" }, { text: "A" }, { text: "A" }];
  assertEquals(await encoded("--from lines", "b c\r\nA\n\nA"), encodeSuggestions(words));
  assertEquals(
    await encoded("--no-fold --no-words", '["b c", "A", "A"]'),
    encodeSuggestions(words, { fold: false, words: false }),
  );
  assertEquals(await listed("", '{"a": 1, "7": 2e3, "__proto__": -1, "b": null}'), [
    '{"text":"7","weight":2000}',
    '{"text":"a","weight":1}',
    '{"text":"b","weight":0}',
    '{"text":"__proto__","weight":-1}',
  ]);
});

Deno.test("an object of counts keeps its weights wherever a null stands", async () => {
  const expected = encodeSuggestions([{ text: "a" }, { text: "b", weight: 3 }]);
  for (const input of ['{"a": null, "b": 3}', '{"b": 3, "a": null}']) {
    assertEquals(await encoded("", input), expected, input);
  }
});

Deno.test("points that may separate thousands get a warning, as weights and as values", async () => {
  const warning = "trp: standard input: took the points in column 'n' as decimal points " +
    "(line 2); if they separate thousands, write 63.558 as 63558\n";
  for (
    const [delimiter, cells, expected] of [
      [";", ["63.558", "950"], warning],
      [";", ["63.558", "", "1.200"], warning],
      [",", ["63.558", "950"], warning],
      [",", ["63.558", "1.200"], ""],
      [";", ["63.558", "950", "0.125"], ""],
      [";", ["63.558", "950", "1.5"], ""],
      [";", ["63.558", "1950"], ""],
      [";", ["63", "950"], ""],
    ]
  ) {
    const table = ["n", ...cells].map((cell, i) => `k${"x".repeat(i)}${delimiter}${cell}\n`).join(
      "",
    );
    for (const flags of ["--suggest --weight n", "--infer-types"]) {
      assertEquals((await ok(`encode - --from csv ${flags}`, table)).err, expected, table);
    }
  }
  const { err } = await ok("encode - --from csv --infer-types", "k,n\na,63.558\nb,1.200.000\n");
  assertEquals(err.endsWith(warning), true, err);
});

Deno.test("other fields become data, with their numbers exact", async () => {
  const rows = "a,5,007,1.50\n";
  for (
    const [flags, input, data] of [
      [
        "--weight n",
        '{"a": {"n": "5", "id": 12345678901234567890123}}',
        '{"id":12345678901234567890123}',
      ],
      ["--key name.en --weight n --value id", '[{"name": {"en": "a"}, "n": 5, "id": [1]}]', "[1]"],
      ["--key [0] --weight [1]", '[["a", 5]]', '["a",5]'],
      ["--from csv --no-header --weight 2", rows, '["007","1.50"]'],
      ["--from csv --weight n --infer-types", `k,n,zip,x\n${rows}`, '{"zip":"007","x":1.5}'],
      ["--from csv --weight n --value zip", `k,n,zip,x\n${rows}`, '"007"'],
    ]
  ) assertEquals(await listed(flags, input), [`{"text":"a","weight":5,"data":${data}}`], flags);
  assertEquals(await listed("", '{"a": "x", "b": 1}'), [
    '{"text":"a","weight":0,"data":"x"}',
    '{"text":"b","weight":0,"data":1}',
  ]);
});

Deno.test("a bad weight or a missing text names its line", async () => {
  for (
    const [flags, input, cause] of [
      ["--from csv --weight n", 'k,n\n"a\nb",1\nc,many\n', /line 4: its weight is 'many'/],
      ["--from csv --weight n", 'k,n\na,"1,234"\n', /line 2: its weight is '1,234'/],
      ["--from csv --weight n", "k,n\na,1e999\n", /line 2: its weight is '1e999'/],
      ["--from csv --weight n", "k,n\na,1\n,2\n", /line 3: it has no text/],
      ["--from csv --weight m", "k,n\na,1\n", /column 'm'/],
      ["--from jsonl", '{"text":"a"}\n{"text":"b","weight":true}', /line 2: its weight is 'true'/],
      ["--from jsonl --key k", '{"k":"a"}\n\n{"j":"b"}', /line 3: it has no text: .*'k'/],
      ["--from jsonl", '{"name":"a"}', /line 1: it has no text; .* --key, such as 'name'/],
      ["--from jsonl --key k", '{"k":null}', /line 1: its text is null/],
      ["--from jsonl --key k --alias a", '{"k":"a","a":[1]}', /line 1: its alias is 1/],
      [
        "--from jsonl --key k --weight m",
        '{"k":"a","n":1}',
        /--weight: no record has the field 'm'/,
      ],
      ["--from json", '{"a": 1,\n"b": "many"}', /line 2: its weight is 'many'/],
      ["--from json", '["a",\n""]', /item \[1\].* line 2: it has no text/],
      ["--from lines --no-fold", "a\nb\0c\n", /line 2/],
    ]
  ) await fails(2, `encode - --suggest ${flags}`, cause, input);
});

Deno.test("flags that do not go with the input, or with each other, are refused", async () => {
  await fails(1, "encode - --weight n", /--weight: it needs --suggest/);
  await fails(1, "encode - --suggest --format classic", /always dense/);
  await fails(1, "encode - --suggest --keep-order", /ordered by weight/);
  await fails(1, "encode - --suggest --from lines --weight 2", /--weight on lines/);
  await fails(1, "suggest - a --typos 3", /--typos/, FILE);
});

Deno.test("suggest prints the best first, with no control character as it is", async () => {
  assertEquals((await ok("suggest - yrok", FILE)).out.split("\n"), [
    'York      153717  {"country":"GB"}  (distance 1)',
    'York     43992.5  {"country":"US"}  (distance 1)',
    'Yorkton        0  {"country":"CA"}  (distance 1)',
    "",
  ]);
  assertEquals(
    (await ok("suggest - smapa --correct --limit 1 --json", FILE)).out,
    '{"text":"São Paulo","weight":10021295,"data":{"country":"BR"},"distance":1}\n',
  );
  const hostile = encodeSuggestions([{ text: "a\x1b[2J\n\x9b", data: "\x9b" }]);
  for (const flags of ["", " --json"]) {
    const { out } = await ok(`suggest - a${flags}`, hostile);
    assertEquals(out.match(/\p{Cc}/gu), ["\n"]);
  }
});

Deno.test("suggest --search matches words in any order", async () => {
  assertEquals(
    (await ok(["suggest", "-", "pualo sao", "--search", "--json"], FILE)).out,
    '{"text":"São Paulo","weight":10021295,"data":{"country":"BR"},"distance":1,' +
      '"matches":[[0,3],[4,9]]}\n',
  );
  await fails(1, "suggest - a --search --correct", /choose one/, FILE);
});

Deno.test("suggest says when nothing matches, or when the file has no suggestions", async () => {
  const { out, err } = await ok("suggest - yrok --typos 0", FILE);
  assertEquals([out, err], ["", "trp: nothing matches 'yrok'\n"]);
  await fails(2, "suggest - a", /trp encode --suggest/, encodeKeys(["a"]));
});

Deno.test("suggest reads a URL", async () => {
  await using server = new MockServer(FILE);
  const { out } = await ok(["suggest", server.url, "paul"]);
  assertEquals(out, 'São Paulo  10021295  {"country":"BR"}\n');
});

Deno.test("validate checks the suggestions too", async () => {
  await ok("validate -", FILE);
  const { code, out } = await trp("validate -", { input: withSection(FILE, (b) => b.with(7, 3)) });
  assertEquals([code, /INVALID.*counts 3 items, but there are 4/.test(out)], [2, true]);
});
