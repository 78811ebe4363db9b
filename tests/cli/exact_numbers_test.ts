// No number is changed without a word, and every warning names a flag that keeps it.

import { assertEquals, assertMatch } from "@std/assert";
import { Dict } from "../../core/mod.ts";
import { ok, save, testInFolder } from "./support.ts";

/** The exact JSON text that `encode` with these flags makes of an input, and what it says of it. */
async function packed(flags: string, input: string) {
  const { bytes, err } = await ok(`encode - ${flags}`, input);
  return { json: (await ok("decode -", bytes)).out.trimEnd(), err };
}

const [LONG, LONGER] = ["99999999999999.99", "1.123456789012345678"];

const ROUNDED: [flags: string, input: string, kept: string, line: number][] = [
  ["--from json", `{"a":${LONGER},"b":${LONG}}`, `{"a":${LONGER},"b":${LONG}}`, 1],
  ["--from json", `[\n0.5,\n[${LONGER}],\n${LONG}]`, `[0.5,[${LONGER}],${LONG}]`, 3],
  ["--from csv --infer-types", `k,v\na,${LONGER}\nb,${LONG}\n`, `{"a":${LONGER},"b":${LONG}}`, 2],
  [
    "--from tsv --infer-types",
    `k\tv\tw\na\t${LONGER}\t${LONG}\n`,
    `{"a":{"v":${LONGER},"w":${LONG}}}`,
    2,
  ],
  [
    "--from jsonl",
    `{"key":"a","value":${LONGER}}\n{"key":"b","value":[${LONG}]}`,
    `{"a":${LONGER},"b":[${LONG}]}`,
    1,
  ],
  [
    "--key k --value v",
    `[\n{"x":${LONG},"k":"a","v":{"p":${LONGER},"q":${LONG}},"y":${LONG}}]`,
    `{"a":{"p":${LONGER},"q":${LONG}}}`,
    2,
  ],
];

for (const [flags, input, kept, line] of ROUNDED) {
  Deno.test(`with ${flags}, long decimals from line ${line} are counted, or kept`, async () => {
    const { json, err } = await packed(flags, input);
    assertEquals(json, kept.replace(LONG, "99999999999999.98").replace(LONGER, `${+LONGER}`));
    assertMatch(err, RegExp(`^.*rounded 2 .*line ${line} and 1 more\\): ${LONGER} .*digits\n$`));
    assertMatch(err, /--keep-digits/);
    assertEquals(await packed(`${flags} --keep-digits`, input), { json: kept, err: "" });
  });
}

Deno.test("a float that is only printed at length gets no word", async () => {
  const expected = { json: '{"a":0.1}', err: "" };
  assertEquals(await packed("--from json", '{"a":0.10000000000000001}'), expected);
  assertEquals(await packed("--from csv --infer-types", "k,v\na,0.10000000000000001"), expected);
});

testInFolder("diff sees a change in a kept digit, and patch carries it over", async (folder) => {
  const file = async (name: string, total: string) =>
    save(folder, name, (await ok("encode - --keep-digits", `{"total":${total}}`)).bytes);
  const [before, after] = [await file("a", "99999999999999.98"), await file("b", LONG)];
  const changes = (await ok(["diff", before, after, "--json"])).out;
  const { bytes } = await ok(["patch", before, "-"], changes);
  assertEquals((await ok("decode -", bytes)).out, `{"total":${LONG}}\n`);
});

testInFolder("a patch rounds for a plain dictionary, and says so", async (folder) => {
  const old = save(folder, "old", (await ok("encode - --from lines", "a")).bytes);
  const { bytes, err } = await ok(["patch", old, "-"], `{"key":"a","value":${LONG}}`);
  assertEquals([...Dict.open(bytes)], [["a", Number(LONG)]]);
  assertMatch(err, /rounded 1 number.*line 1.*"root":"object"/);
});

const typed = (cells: string[], flags = "") =>
  packed(
    `--from csv --infer-types${flags}`,
    `k,v\n${cells.map((cell, i) => `${"abcdef"[i]},${cell}\n`).join("")}`,
  );

Deno.test("a last zero that may matter is named, with the decimal beside it", async () => {
  assertMatch((await typed(["3.1", "3.9", "3.10"])).err, /3\.10 \(line 4\) beside 3\.1,.*--text v/);
  assertMatch((await typed(["12.20", "7.5", "12.9"])).err, /12\.20 \(line 2\) beside 12\.9,/);
  assertEquals(await typed(["3.1", "3.10"], " --text V"), {
    json: '{"a":"3.1","b":"3.10"}',
    err: "",
  });
});

Deno.test("prices are numbers, and get no word", async () => {
  assertEquals(await typed(["3.10", "4.25", "3", "7.5"]), {
    json: '{"a":3.1,"b":4.25,"c":3,"d":7.5}',
    err: "",
  });
  assertEquals((await typed(["3.0", "3.25", "3.5"])).err, "");
});

Deno.test("a number that no type holds is named as too wide, or kept as JSON keeps it", async () => {
  const wide = "42540766411282592856903984951653826560";
  for (const cells of [["1", wide], [wide, `-${wide}`], ["1", "1e-400"]]) {
    const { json, err } = await typed(cells);
    assertEquals(JSON.parse(json).b, cells[1]);
    assertMatch(err, /^.*too wide for 64 bits.*--keep-digits.*\n$/);
    assertEquals(await typed(cells, " --keep-digits"), {
      json: `{"a":${cells[0]},"b":${cells[1]}}`,
      err: "",
    });
  }
});

Deno.test("the data of a suggestion keeps its digits", async () => {
  const { bytes } = await ok("encode - --suggest", `[{"text":"a","data":${LONG}}]`);
  assertMatch((await ok("suggest - a --json", bytes)).out, RegExp(`"data":${LONG}`));
});
