// `trp encode` holds one record at a time. `encodeJsonText` holds them all, and is the model.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { buildInput } from "../../convert/read/mod.ts";
import { Workspace } from "../../core/write/workspace.ts";
import { encode } from "../../core/mod.ts";
import { decodeJsonText, encodeJsonText } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { inChunks, JsonMaker, objectOf, TINY } from "./large_support.ts";
import { fails, IS_WINDOWS, namesIn, ok, read, save, testInFolder } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 120);

function settings(random: Random) {
  const format = random.chance(0.15) ? "dense" : "classic";
  const keyOrder = random.pick(["sorted", "source"] as const);
  const flags = ["--format", format, ...keyOrder === "source" ? ["--keep-order"] : [], ...TINY];
  return { options: { format, keyOrder } as const, flags };
}

Deno.test("a JSON file in any chunks, with a tiny budget, gives the bytes of encodeJsonText", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const maker = new JsonMaker(random);
    const members = maker.members();
    const text = random.chance(0.7)
      ? objectOf(members)
      : random.chance(0.8)
      ? `[${members.map(([, value]) => value).join(" ,\r\n")}]`
      : maker.value();
    const { options, flags } = settings(random);
    const { bytes } = await ok(["encode", "-", ...flags], inChunks(utf8(text), random));
    assertEquals(bytes, encodeJsonText(text, options), `seed ${seed}: ${text.slice(0, 300)}`);
  }
});

Deno.test("a container of any size, at any depth, is built apart with the same result", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const maker = new JsonMaker(random);
    const large = (depth: number): string => {
      const children = Array.from({ length: random.pick([1, 3, 30]) }, (_, i) => [
        maker.innerName(),
        depth > 0 && (i === 0 || random.chance(0.05)) ? large(depth - 1) : maker.value(),
      ]);
      random.shuffle(children);
      return random.chance(0.3) ? `[${children.map(([, value]) => value)}]` : objectOf(children);
    };
    const members = [...maker.members(3), [maker.name(), large(3)], [maker.name(), large(1)]];
    const text = random.chance(0.8) ? objectOf(random.shuffle(members)) : `[${large(3)}]`;
    const { options, flags } = settings(random);
    const { bytes } = await ok(["encode", "-", ...flags], inChunks(utf8(text), random));
    assertEquals(bytes, encodeJsonText(text, options), `seed ${seed}`);
  }
});

Deno.test("records of JSON Lines or of an array give the document that has them as members", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const maker = new JsonMaker(random);
    // One nested value, anywhere, makes it a document: even one that is replaced.
    const members = maker.members().filter(([name]) => JSON.parse(name).isWellFormed());
    members.splice(random.below(members.length + 1), 0, [members[0]?.[0] ?? '"a"', "[1]"]);
    const { options, flags } = settings(random);
    const expected = encodeJsonText(objectOf(members), options);
    const lines = members.map(([name, value]) => `{"value":${value},"key":${name}}`);
    const packed = async (words: string, text: string) =>
      (await ok(["encode", "-", ...words.split(" "), ...flags], text)).bytes;
    assertEquals(await packed("--from jsonl", lines.join("\n")), expected, `seed ${seed}`);
    assertEquals(await packed("--key key --value value", `[${lines}]`), expected, `seed ${seed}`);
  }
});

Deno.test("a table's rows give the document that has them as records", async () => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const random = new Random(seed);
    const names = random.shuffle(["b", "a-b", "a", random.pick(["c", "c\\d", "c.d"])]);
    const rows = Array.from({ length: random.pick([3, 300]) }, () => [
      `k${random.text(random.below(3), random.pick(["ab-Z", "ab-Z.[\\"]))}`,
      `${random.below(5) - 2}`,
      random.pick(["1.50", "18446744073709551615", "7", "-0"]),
      random.pick(["true", "false"]),
      "x",
    ]);
    const record = (cells: string[]) =>
      objectOf(names.map((name, i) => [JSON.stringify(name), cells[i].replace("x", '"x"')]));
    const text = objectOf(rows.map(([key, ...cells]) => [JSON.stringify(key), record(cells)]));
    const { options, flags } = settings(random);
    const csv = [["id", ...names], ...rows].join("\n");
    const { bytes } = await ok(["encode", "-", "--from", "csv", "--infer-types", ...flags], csv);
    assertEquals(bytes, encodeJsonText(text, options), `seed ${seed}`);
  }
});

Deno.test("a replaced record leaves nothing behind: no field, no escapes and no order", async () => {
  const cases = [
    ['{"a":{"x":1,"y":2},"b":0,"a":{"z":3}}', '{"a":{"z":3},"b":0}'],
    ['{"a":{"x.y":1},"a":{"b\\\\":1},"c":1}', '{"a":{"b\\\\":1},"c":1}'],
    ['{"a":{"z":1,"y":1},"a":[1],"b":2}', '{"a":[1],"b":2}'],
    ['{"a.b":[1],"a-":1,"a.b":2,"c":3}', '{"a.b":2,"a-":1,"c":3}'],
  ];
  for (const [text, left] of cases) {
    for (const keyOrder of ["sorted", "source"] as const) {
      const { bytes, err } = await ok(
        keyOrder === "source" ? "encode - --keep-order" : "encode -",
        text,
      );
      assertEquals(bytes, encodeJsonText(left, { keyOrder }));
      assertMatch(err, /1 repeated key; the last wins/);
    }
  }
});

Deno.test("a dictionary turns into a document at its last line, and takes JSON's types", async () => {
  const keys = Array.from({ length: 2000 }, (_, i) => `${i * 7919 % 2000}.k`);
  const lines = keys.map((key, i) => `{"key":"${key}","value":${i}}`);
  lines.push('{"key":"f","value":0.5,"type":"float32"}');
  const packed = async () =>
    (await ok(["encode", "-", "--from", "jsonl", ...TINY], lines.join("\n"))).bytes;
  const entries = keys.map((key, i) => [key, i] as const);
  assertEquals(await packed(), encode([...entries, ["f", { type: "float32", value: 0.5 }]]));
  lines.push('{"key":"last","value":{"a":1}}');
  const members = { ...Object.fromEntries(entries), f: 0.5, last: { a: 1 } };
  assertEquals(await packed(), encodeJsonText(JSON.stringify(members)));
});

Deno.test("--key takes a field of an array's records, by name or else by path", async () => {
  const users = [{ id: "u1", name: { short: "Ann" } }, { id: "u2", name: { short: "Bo" } }];
  const lines = users.map((user) => JSON.stringify(user)).join("\n");
  for (const [from, text] of [["json", JSON.stringify(users)], ["jsonl", lines]]) {
    const keyed = (flags: string) => read(`--from ${from} ${flags}`, text);
    assertEquals(await keyed("--key id"), { value: { u1: users[0], u2: users[1] }, err: "" });
    assertEquals((await keyed("--key name.short")).value, { Ann: users[0], Bo: users[1] });
    assertEquals((await keyed("--key id --value name.short")).value, { u1: "Ann", u2: "Bo" });
  }
  const valuesBy = async (key: string) =>
    (await read(`--key ${key} --value v`, '[{"a.b":"name","a":{"b":"path"},"t":[1.50,7],"v":1}]'))
      .value;
  assertEquals(await valuesBy("a.b"), { name: 1 });
  assertEquals(await valuesBy('["a"].b'), { path: 1 });
  assertEquals(await valuesBy("t[0]"), { "1.50": 1 });
});

Deno.test("a record with no usable key is refused with its place, and the fields that it has", async () => {
  const cases: [string, RegExp][] = [
    [
      '[{"id":1},\n{"ID":2,"x":0}]',
      /item \[1\], which ends in line 2: .*no field 'id'; it has 'ID', 'x'/,
    ],
    ['[{"id":1},7]', /item \[1\].*no field 'id'; it is '7'/],
    ['[{"id":null}]', /item \[0\].*not a string or a number/],
    ['[{"id":{"a":1}}]', /item \[0\].*not a string or a number/],
    ['{"a":{"id":1}}', /--key: it needs an array.*an object.*--from jsonl/],
    ['{"id":1}\n{"id":2}\n', /--from jsonl/],
    ["7", /--key: it needs an array.*one value/],
  ];
  for (const [text, cause] of cases) await fails(2, "encode - --key id", cause, text);
});

testInFolder("JSON that is nearly right is told what is wrong with it", async (folder) => {
  const cases: [string, RegExp][] = [
    ['{\n  // the port\n  "port": 80,\n}\n', /line 2, column 3.*a comment/],
    ["/* a */ [1]", /line 1, column 1.*a comment/],
    ["[1] # one", /column 5.*a comment/],
    ['{"a":1 // one\n}', /column 8.*a comment/],
    ['{"port": 80,\n}', /line 2, column 1.*trailing comma/],
    ['{"a":[1,2, ]}', /column 12.*trailing comma/],
    ['{"id":1}\n{"id":2}\n', /line 2, column 1.*--from jsonl/],
    ["{'a':1}", /quotes text with "/],
    ['{"a":NaN}', /no such value/],
    ["[-Infinity]", /no such value/],
    ["[None]", /null, true and false/],
    ['[{"a":1},\n{"a":', /line 2, column 6.*cut off/],
  ];
  for (const [text, cause] of cases) {
    await fails(2, ["encode", save(folder, "a.json", text)], cause);
  }
  await fails(2, "encode - --from json", /cut off/, utf8('["é').subarray(0, 3));
});

Deno.test("a last line that is cut off is called so, and no other is", async () => {
  const whole = '{"key":"a"}\n{"key":"b","value":[1.5,true,"\\u00e9"]}';
  for (let length = 13; length < whole.length; length++) {
    await fails(2, "encode - --from jsonl", /line 2: .*cut off/, whole.slice(0, length));
  }
  await fails(2, "encode - --from jsonl", /line 1: (?!.*cut off).*--from json$/m, '{\n"a":1\n}');
});

Deno.test("a number too small for a float keeps its text, as one too large does", async () => {
  const text = "[1e-400,-2.5E-999,0.0,0.0,5e-324,1e400]";
  const { bytes } = await ok("encode -", "[1e-400,-2.5E-999,0e-400,0.000,5e-324,1e400]");
  assertEquals(decodeJsonText(bytes), text);
  const tiny = `0.${"0".repeat(400)}1`;
  const line = await ok("encode - --from jsonl", `{"key":"a","value":${tiny}}`);
  assertEquals(decodeJsonText(line.bytes), `{"a":${tiny}}`);
});

Deno.test("JSON in another encoding streams too, and a bad byte is traced to its line", async () => {
  const random = new Random(1);
  const text = `[\r\n${'"e\u0301😀",\r\n'.repeat(300)}"z"]`;
  const utf16 = (text: string) =>
    new Uint8Array(Uint16Array.from({ length: text.length }, (_, i) => text.charCodeAt(i)).buffer);
  const { bytes } = await ok("encode - --normalize NFC", inChunks(utf16(`\ufeff${text}`), random));
  assertEquals(bytes, encodeJsonText(text.normalize("NFC")));
  await fails(2, "encode -", /line 302: it is not UTF-16/, utf16(text.replace("z", "\ud800")));
});

testInFolder(
  "an output in a folder that is missing is refused before any input is read",
  async (folder) => {
    await fails(
      2,
      ["encode", "-", "-o", `${folder}/no/a.trp`],
      /a.trp: Cannot write file: No such/,
      "{",
    );
  },
);

testInFolder(
  "so is any other output that cannot be written, and no file is left",
  async (folder) => {
    const file = save(folder, "file", "as it was");
    Deno.symlinkSync(`${folder}/no/a.trp`, `${folder}/link`);
    for (const output of [folder, `${file}/a.trp`, `${folder}/link`]) {
      await fails(2, ["encode", "-", "-o", output], /Cannot write file/, "{");
    }
    await fails(2, ["encode", "-", "-o", file], /Cannot parse JSON/, "{");
    assertEquals([namesIn(folder), Deno.readTextFileSync(file)], [["file", "link"], "as it was"]);
  },
  IS_WINDOWS,
);

Deno.test("a document's build reports each stage in turn, never past its total", async () => {
  const stages: string[] = [];
  const workspace = new Workspace({
    report(stage, done, total) {
      assert(Math.round(done) <= Math.ceil(total), `${stage}: ${done} of ${total}`);
      if (stage !== stages.at(-1)) stages.push(stage);
    },
  });
  const text = JSON.stringify(Array.from({ length: 1000 }, (_, id) => ({ id })));
  const build = { format: "dense", keepOrder: false, workspace } as const;
  await buildInput(ReadableStream.from([utf8(text)]), { kind: "json" }, build, () => {});
  assertEquals([...new Set(stages)], ["merging", "training", "parsing", "writing"]);
});
