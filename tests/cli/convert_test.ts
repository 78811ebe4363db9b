import { assertEquals, assertMatch } from "@std/assert";
import { Dict, encode, encodeKeys, type Key, type TypedValue } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { fails, ok, read, save, testInFolder } from "./support.ts";

const AWKWARD = [..."ab ,;|\t\"'\r\n=+-@0.\\[é😀\0\x01\x7f\x9b\u2028\ufeff"];

function anyValue(random: Random): TypedValue {
  const float = random.pick([NaN, Infinity, -Infinity, -0, 1, 0.1, 1e21, 5e-324]);
  return random.pick<TypedValue>([
    { type: "null", value: null },
    { type: "bool", value: random.chance(0.5) },
    { type: "int", value: random.pick([-(2n ** 63n), 2n ** 63n - 1n, -1, 0, 7]) },
    { type: "uint", value: random.pick([2n ** 64n - 1n, 2n ** 53n + 1n, 0]) },
    { type: "float32", value: float },
    { type: "float64", value: float },
    { type: "string", value: random.pick(["NaN", ',"type":"string"', random.text(5, AWKWARD)]) },
    { type: "blob", value: random.bytes(random.below(5)) },
  ]);
}

function anyEntries(random: Random) {
  return Array.from({ length: 30 }, (): [Key, TypedValue] => [
    random.chance(0.3) ? random.bytes(2) : random.text(random.below(4), AWKWARD),
    anyValue(random),
  ]);
}

const valuesOf = (file: Uint8Array) =>
  Array.from(
    Dict.open(file).rawEntries(),
    ([key, { type, value }]) => [key, type.replace("uint", "int"), value],
  );

Deno.test("list --json into encode keeps every key and value, and with --types every byte", async () => {
  for (let seed = 0; seed < 20; seed++) {
    const file = encode(anyEntries(new Random(seed)));
    const again = async (words: string) =>
      (await ok("encode - --from jsonl", (await ok(words, file)).bytes)).bytes;
    assertEquals(valuesOf(await again("list - --json")), valuesOf(file));
    assertEquals(await again("list - --json --types"), file);
    assertEquals(await again("decode - --to jsonl --types"), file);
  }
});

Deno.test("a line names its type only where JSON cannot", async () => {
  const file = encode([["a", 1], ["b", NaN], [Uint8Array.of(0xff), Uint8Array.of(1)]]);
  assertEquals((await ok("list - --json", file)).out.split("\n"), [
    '{"key":"a","value":1}',
    '{"key":"b","value":"NaN","type":"float64"}',
    '{"keyBase64":"/w==","value":"AQ==","type":"blob"}',
    "",
  ]);
});

Deno.test("a document goes through JSON Lines and comes back byte for byte", async () => {
  const file = encodeJsonText('{"a":1,"a.b":{"7":[1.0,{}],"":1e999},"n":99999999999999999999999}');
  const { bytes } = await ok("decode - --to jsonl", file);
  assertEquals((await ok("encode - --from jsonl", bytes)).bytes, file);
});

Deno.test("with --key, a record of JSON Lines is kept whole and exact", async () => {
  const lines = '{"id": 9007199254740993, "v": {"z":1.0, "2":"}\\""}}\n{"v":[],"id":"x"}';
  const decoded = async (flags: string) =>
    (await ok("decode -", (await ok(`encode - --from jsonl ${flags}`, lines)).bytes)).out;
  assertEquals(
    await decoded("--key id"),
    '{"9007199254740993":{"id":9007199254740993,"v":{"2":"}\\"","z":1.0}},"x":{"id":"x","v":[]}}\n',
  );
  assertEquals(
    await decoded("--key id --value v --keep-order"),
    '{"9007199254740993":{"z":1.0,"2":"}\\""},"x":[]}\n',
  );
});

Deno.test("lines that are not objects are sent to --from json only if it reads them", async () => {
  for (const flags of ["", " --table"]) {
    const line = `encode - --from jsonl${flags}`;
    for (const text of ["1\n2\n", '"a"\n"b"', "[1,2]\n[3,4]\n", '{"key":"a"}\nnull\n']) {
      await fails(2, line, /not a JSON object, but '.*one whole object on each line\n$/, text);
    }
    for (const text of ['[{"a":1}]\n', '[\n{"a":1}\n]']) await fails(2, line, /--from json/, text);
  }
});

Deno.test("a bad line of JSON Lines is refused with its number", async () => {
  const cases: [string, RegExp][] = [
    ['{"key":"b",}', /unexpected '}' at column 12/],
    ["[1]", /not a JSON object, but '\[1\]'/],
    ['{"id":1}', /--key/],
    ['{"key":"b","value":1,"extra":2}', /--key/],
    ['{"key":null}', /not a string or a number/],
    ['{"key":"\\ud800"}', /lone surrogate/],
    ['{"keyBase64":"!"}', /base64/],
    ['{"key":"b","value":1,"type":"town"}', /type is not one of/],
    ['{"key":"b","value":1.5,"type":"int"}', /no int/],
    ['{"key":"b","value":-1,"type":"uint"}', /outside 0/],
    ['{"key":"b","value":[]}', /a blob .* in a JSON document/],
  ];
  for (const [line, cause] of cases) {
    const text = `{"key":"a","value":"","type":"blob"}\n\n${line}`;
    await fails(2, "encode - --from jsonl", RegExp(`line 3: .*${cause.source}`), text);
  }
  await fails(2, "encode - --from jsonl --key id", /line 2: .*no field 'id'/, '{"id":1}\n{}');
});

Deno.test("a key that is spelled as metadata does not break the file", async () => {
  assertEquals((await read("--from lines", "a\n\x01root\n")).value, { a: null, "\x01root": null });
});

Deno.test("text goes through CSV and TSV and comes back the same", async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const cell = () => random.text(random.below(5), AWKWARD);
    const value = random.pick([() => null, cell, () => ({ p: cell(), "=q": cell() })]);
    const entries = Array.from({ length: 1 + random.below(6) }, () => [`${cell()}k`, value()]);
    const object = Object.fromEntries(entries);
    const kind = random.pick(["csv", "tsv"]);
    const { bytes } = await ok(`decode - --to ${kind}`, encodeJsonText(JSON.stringify(object)));
    assertEquals((await read(`--from ${kind}`, bytes)).value, object, `seed ${seed}`);
  }
});

Deno.test("a cell that a spreadsheet would run stays text, and a number stays a number", async () => {
  const file = encode({ "=A1": "+1", b: "@x", c: "-1+1", d: -5, e: "-0.5", f: " =1", g: "x;=1" });
  assertEquals(
    (await ok("decode - --to csv", file)).out,
    `key,value\n'=A1,'+1\nb,'@x\nc,'-1+1\nd,-5\ne,-0.5\nf,' =1\ng,"x;=1"\n`,
  );
});

Deno.test("an array is written an element a line, and records get a column a name", async () => {
  const file = encodeJsonText('[{"b":1,"a":[2]},{"c":"x"}]');
  assertEquals((await ok("decode - --to jsonl", file)).out, '{"a":[2],"b":1}\n{"c":"x"}\n');
  assertEquals((await ok("decode - --to csv", file)).out, "a,b,c\n[2],1,\n,,x\n");
  assertEquals((await ok("decode - --to lines", encodeJsonText('["b",1]'))).out, "b\n1\n");
  assertEquals((await ok("decode - --to jsonl", encodeJsonText("42"))).out, "42\n");
});

Deno.test("a word list comes back in order, and what a line cannot hold is refused", async () => {
  assertEquals((await ok("decode - --to lines", encodeKeys(["b", "a"]))).out, "a\nb\n");
  await fails(2, "decode - --to lines", /'a\\nb'.*line break.*jsonl/, encodeKeys(["a\nb"]));
  for (const kind of ["lines", "csv"]) {
    await fails(2, `decode - --to ${kind}`, /blank/, encodeKeys([""]));
    await fails(2, `decode - --to ${kind}`, /'\\xff'.*not UTF-8/, encodeKeys([Uint8Array.of(255)]));
  }
});

Deno.test("decode stops at --max-bytes, whatever it writes", async () => {
  for (const kind of ["json", "jsonl", "lines", "csv"]) {
    await fails(2, `decode - --to ${kind} --max-bytes 5`, /--max-bytes/, encodeKeys(["ééé"]));
  }
});

testInFolder("encode and decode keep the reference's habits with -o", async (folder) => {
  const [packed, unpacked] = [`${folder}/a.trp`, `${folder}/b.json`];
  const encoded = await ok(["encode", save(folder, "a.json", '{"a":[1]}'), "-o", packed]);
  assertEquals(Deno.readFileSync(packed), encodeJsonText('{"a":[1]}'));
  assertEquals(encoded.err, `Encoded ${Deno.statSync(packed).size} bytes -> ${packed}\n`);
  const decoded = await ok(["decode", "-o", unpacked, packed, "--pretty"]);
  assertEquals(encoded.out + decoded.out + decoded.err, "");
  assertEquals(Deno.readTextFileSync(unpacked), '{\n  "a": [\n    1\n  ]\n}');
});

Deno.test("merge with one input converts exactly, in both directions", async () => {
  const entries = anyEntries(new Random(1));
  const text = '{"z":[{},1e999],"a.b":{"y":1,"x":2}}';
  for (
    const write of [
      (format: "classic" | "dense") => encode(entries, { format }),
      (format: "classic" | "dense") => encode([], { format }),
      (format: "classic" | "dense") => encodeJsonText(text, { format, keyOrder: "source" }),
      (format: "classic" | "dense") => encodeJsonText("[42]", { format }),
    ]
  ) {
    assertEquals((await ok("merge - --format dense", write("classic"))).bytes, write("dense"));
    assertEquals((await ok("merge - --format classic", write("dense"))).bytes, write("classic"));
  }
});

testInFolder("merge lets later files win, keeps types, and stays dense", async (folder) => {
  const sets = [1, 2, 3].map((seed) => anyEntries(new Random(seed)));
  const paths = sets.map((entries, i) =>
    save(folder, `${i}.trp`, encode(entries, { format: i === 1 ? "dense" : "classic" }))
  );
  assertEquals((await ok(["merge", ...paths])).bytes, encode(sets.flat(), { format: "dense" }));
  await ok(["merge", paths[0], paths[2], "-o", paths[0]]);
  assertEquals(Deno.readFileSync(paths[0]), encode([...sets[0], ...sets[2]]));
});

testInFolder("merge takes each top-level member of a document whole", async (folder) => {
  const words = (
    ...files: Uint8Array[]
  ) => ["merge", ...files.map((f, i) => save(folder, `${i}`, f))];
  const merged = async (...files: Uint8Array[]) => (await ok(words(...files))).bytes;
  const json = encodeJsonText;
  assertEquals(
    await merged(json('{"a":[1,2,3],"b":{"x":1},"c":1}'), json('{"a":[9],"b":2,"c":{"d.e":{}}}')),
    json('{"a":[9],"b":2,"c":{"d.e":{}}}'),
  );
  assertEquals(
    await merged(json('{"a":{"b":1}}'), encode({ "a.b": 2 })),
    json('{"a":{"b":1},"a.b":2}'),
  );
  const ordered = (text: string) => json(text, { keyOrder: "source" });
  assertEquals(
    await merged(ordered('{"z":1,"y":2}'), json('{"a":3}')),
    ordered('{"z":1,"y":2,"a":3}'),
  );

  const blob = new Uint8Array(1);
  assertEquals(
    await merged(json('{"a":1}'), encode({ b: blob })),
    encode({ a: { type: "int", value: 1 }, b: blob }),
  );
  await fails(2, words(json('{"a":[1]}'), encode({ b: blob })), /1: Cannot put a blob/);
  await fails(2, words(json('{"a":1}'), json("[1]")), /1: Cannot merge.*not an object/);
});

Deno.test("embed writes a module that exports the file", async () => {
  const file = encode(anyEntries(new Random(2)));
  const { out } = await ok("embed -", file);
  assertEquals((await import(`data:text/javascript,${encodeURIComponent(out)}`)).default, file);
});

testInFolder("embed writes an aligned C array, named after the file", async (folder) => {
  const file = encodeKeys(["a", "b"]);
  await ok(["embed", save(folder, "2 big-words.trp", file), "-o", `${folder}/a.h`]);
  const text = Deno.readTextFileSync(`${folder}/a.h`);
  assertEquals(Uint8Array.from(text.match(/0x\w\w/g)!, Number), file);
  assertMatch(text, RegExp(`_Alignas\\(8\\).* big_words_trp\\[${file.length}\\]`, "s"));
  assertMatch((await ok("embed - --lang c --name w", file)).out, RegExp(`w_len = ${file.length};`));
});
