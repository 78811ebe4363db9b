// diff, patch and merge on tables.

import { assertEquals, assertMatch } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import { Random } from "../support/random.ts";
import { fails, ok, save, testInFolder } from "./support.ts";

const OPTIONS = { key: "id", indexes: ["name", ["-people", "name"]] };
const ROWS = [
  { id: 9, name: "Leeds", people: 516298, old: true },
  { id: 100, name: "Atlantis", people: 0 },
  { id: 20, name: "Hull", people: 1 },
];
const OLD = encodeTable(ROWS, OPTIONS);

const CELLS = [null, true, 0, -0, 1.5, 1e20, 10n ** 20n, "", "42.50", "\ud800", "a\nb", [], {
  z: [1],
  a: {},
}];
const KEYS = [
  [-(2n ** 70n), -5, 0, 9, 10, 100, 2 ** 53 - 1, 2n ** 64n],
  ["", "9", "10", "a", "a.b", "a\0", "\ufffd", "😀", "\udc00"],
];

/** Few enough keys and values that two tables have rows in common. */
function anyTable(random: Random, keys: readonly unknown[]) {
  const columns = random.shuffle(["a", "2020", "__proto__", "key"]).slice(random.below(4));
  const rows = random.shuffle(keys.filter(() => random.chance(0.6))).map((id) => {
    const fields = columns.filter(() => random.chance(0.7)).map((
      name,
    ) => [name, random.pick(CELLS)]);
    return Object.fromEntries(random.shuffle([["id", id], ...fields]));
  });
  const indexed = columns.filter((name) =>
    rows.some((row) => Object.hasOwn(row, name)) && random.chance(0.4)
  );
  return { rows, file: encodeTable(rows, { key: "id", indexes: indexed }) };
}

testInFolder(
  "patching a table with its diff gives the other table, byte for byte",
  async (folder) => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const [older, newer] = [0, 1].map(() => anyTable(random, random.pick(KEYS)).file);
      const path = save(folder, "old.trp", older);
      const changes = (await ok(["diff", path, "-", "--json"], newer)).out;
      assertEquals((await ok(["patch", path, "-"], changes)).bytes, newer, `seed ${seed}`);
      assertEquals((await ok(["diff", path, "-"], older)).out, "");
    }
  },
);

testInFolder(
  "diff shows each row that differs, and of a changed row its fields",
  async (folder) => {
    const rows = [{ id: 9, name: "Leeds", people: 536280 }, ROWS[2], { id: 30, name: "York\x1b" }];
    const words = ["diff", save(folder, "old.trp", OLD), "-"];
    const newer = encodeTable(rows, { key: "id", indexes: ["name"] });
    assertEquals((await ok(words, newer)).out.split("\n"), [
      '! columns  ["id","name","people","old"] -> ["id","name","people"]',
      '! indexes  ["name",["-people","name"]] -> ["name"]',
      "~ 9  people: 516298 -> 536280, old: true -> absent",
      '+ 30  {"id":30,"name":"York\\u001b"}',
      '- 100  {"id":100,"name":"Atlantis","people":0}',
      "",
    ]);
    assertEquals(
      (await ok([...words, "--json"], encodeTable([ROWS[0], ROWS[2]], OPTIONS))).out,
      '{"key":100,"deleted":true}\n',
    );
  },
);

testInFolder(
  "changes in any order give the bytes of a rebuilt table, with its indexes",
  async (folder) => {
    const path = save(folder, "old.trp", OLD);
    const changes = [
      '{"key":100,"deleted":true,"value":null}',
      '{"key":30,"value":{"id":30,"name":"Yrok","typo":1}}',
      '{"key":7,"deleted":true}',
      '{"key":9,"value":{"name":"Leeds","people":536280},"deleted":null}',
      '{"key":30,"value":{"id":30,"name":"York","walls":true}}',
    ];
    const { err } = await ok(["patch", path, "-", "-o", path], changes.join("\r\n"));
    assertMatch(err, /1 repeated key; the last wins\n.*a key to delete is not in .* \(line 3\)\n/);
    const rows = [{ id: 9, name: "Leeds", people: 536280 }, ROWS[2], {
      id: 30,
      name: "York",
      walls: true,
    }];
    assertEquals(Deno.readFileSync(path), encodeTable(rows, OPTIONS));
  },
);

testInFolder("a bad change is named by its line, and nothing is written", async (folder) => {
  const path = save(folder, "old.trp", OLD);
  const cases: [string, RegExp][] = [
    ['{"id":1,"name":"Ely"}', /it is not \{"key"/],
    ['{"key":1,"value":{},"name":"Ely"}', /it is not .*; it has "name"/],
    ['{"key":1,"delete":true}', /it is not .*; it has "delete"/],
    ['{"key":1.5,"deleted":true,"note":null}', /expected a string or an integer/],
    ['{"key":"1","value":{}}', /not of the type of the others/],
    ['{"key":1,"value":"Ely"}', /must be a whole row/],
    ['{"key":1,"value":{"id":2}}', /its key is 1, but its row has 2 in "id"/],
    ['{"key":1,"value":{},"deleted":true}', /also gives it a value/],
    ['{"key":1,"deleted":"yes"}', /not true or false/],
    ['{"root":"table","columns":[],"indexes":[]}', /only the first line/],
  ];
  for (const [line, cause] of cases) {
    const changes = `{"key":9,"deleted":true}\n${line}\n`;
    await fails(2, ["patch", path, "-", "-o", path], RegExp(`line 2: .*${cause.source}`), changes);
  }
  await fails(2, ["patch", path, "-"], /line 1: the file is a table/, '{"root":"object"}');
  await fails(2, ["patch", path, "-"], /a diff for people to read/, "- 9  {}\n");
  assertEquals(Deno.readFileSync(path), OLD);
  const words = save(folder, "words.trp", encodeTable([{ id: "a" }], { key: "id" }));
  await fails(2, ["patch", words, "-"], /line 2: .*not of the type/, '\n{"key":1,"value":{}}');
});

testInFolder("patch advises no flag that it lacks", async (folder) => {
  const words = ["patch", save(folder, "old.trp", OLD), "-"];
  const { err } = await ok(words, '{"key":1,"value":{"x":0.12345678901234567890123}}');
  assertMatch(err, /rounded 1 number .*; in quotes, it is kept as text\n$/);
  for (const changes of ['[{"key":9,"deleted":true}]', '{\n"key":9,"deleted":true}']) {
    await fails(2, words, /line 1: (?!.*--)/, changes);
  }
});

testInFolder("merge keeps the last row of each key, and every index", async (folder) => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const parts = [0, 1, 2].map(() => anyTable(random, KEYS[seed % 2]));
    // Its rows all stay, and have each column that the others may index.
    const last = Object.fromEntries(["a", "2020", "__proto__", "key"].map((name) => [name, 1]));
    const rows = [{ ...last, id: seed % 2 ? "last" : 77 }];
    parts.push({ rows, file: encodeTable(rows, { key: "id" }) });
    const paths = parts.map(({ file }, i) => save(folder, `${i}.trp`, file));
    const merged = Table.open((await ok(["merge", ...paths])).bytes);
    const expected = new Map(parts.flatMap(({ rows }) => rows.map((row) => [row.id, row])));
    assertEquals(merged.size, expected.size);
    for (const [id, row] of expected) assertEquals(merged.get(id), row);
    assertEquals(merged.indexes, [
      ...new Set(parts.flatMap(({ file }) => Table.open(file).indexes)),
    ]);
  }
  assertEquals((await ok("merge -", OLD)).bytes, OLD);
});

testInFolder(
  "an index is left out, with a warning, when no row keeps its column",
  async (folder) => {
    const kept = { id: 1, name: "Ely", at: { lat: 52 } };
    const indexes = [["name", "-old"], "at.lon", "at.lat"];
    const rows = [kept, { id: 2, old: true, at: { lon: 0 } }];
    const path = save(folder, "old.trp", encodeTable(rows, { key: "id", indexes }));
    const expected = encodeTable([kept, { id: 2 }], { key: "id", indexes: ["at.lat"] });
    for (
      const { bytes, err } of [
        await ok(["patch", path, "-"], '{"key":2,"value":{}}'),
        await ok(
          ["merge", path, "-"],
          encodeTable([{ id: 2 }], { key: "id" }),
        ),
      ]
    ) {
      assertEquals(bytes, expected);
      assertMatch(err, /^.*index 'name,-old', .* has 'old'\n.*index 'at.lon', .*\n$/);
    }
    const empty = encodeTable([], { key: "id", indexes });
    assertEquals((await ok("merge -", empty)).bytes, empty);
    assertEquals((await ok(["merge", "-", path], empty)).err, "");
    const named = '{"root":"table","columns":[],"indexes":["nmae"]}';
    await fails(2, ["patch", path, "-"], /Cannot index column "nmae"/, named);
  },
);

testInFolder("merge appends tables that have no key", async (folder) => {
  const options = { indexes: ["name"] };
  const path = save(folder, "a.trp", encodeTable(ROWS, options));
  const more = [ROWS[0], { area: 2 }];
  const { bytes } = await ok(["merge", path, "-"], encodeTable(more));
  assertEquals(bytes, encodeTable([...ROWS, ...more], options));
});

testInFolder("many rows are patched within little memory", async (folder) => {
  const rowsWith = (factor: number) =>
    Array.from({ length: 5000 }, (_, i) => ({ id: `k${i}`, name: `n${i * factor}`, people: i }));
  const [older, newer] = [1, 3].map((factor) => encodeTable(rowsWith(factor), OPTIONS));
  const path = save(folder, "old.trp", older);
  const lines = (await ok(["diff", path, "-", "--json"], newer)).out.split("\n");
  const changes = new Random(1).shuffle(lines).join("\n");
  assertEquals(
    (await ok(["patch", path, "-", "--memory", "64K", "--tmp", folder], changes)).bytes,
    newer,
  );
});

testInFolder("files that cannot be combined are refused, with the way out", async (folder) => {
  const path = save(folder, "old.trp", OLD);
  const keyless = save(folder, "keyless.trp", encodeTable(ROWS));
  for (const name of ["diff", "merge"]) {
    await fails(
      2,
      [name, path, "-"],
      /input: .*not a table, and .*old.trp is.*--table/,
      encode({}),
    );
    await fails(2, [name, path, keyless], /it has no key, but .*old.trp has the key 'id'.*--key/);
  }
  await fails(2, ["diff", keyless, keyless], /keyless.trp: .*no key .* --key/);
  await fails(2, ["patch", keyless, "-"], /keyless.trp: .*no key .*'trp merge'/);
  const strings = encodeTable([{ id: "9" }], { key: "id" });
  await fails(2, ["merge", path, "-"], /keys are strings, but .* are integers.*--text id/, strings);
  await fails(1, ["merge", path, "--format", "classic"], /a table is always dense/);
});
