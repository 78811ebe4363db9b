import { assert, assertEquals, assertMatch } from "@std/assert";
import { Dict, encode, type Format } from "../../core/mod.ts";
import { decodeJsonText, encodeJsonText } from "../../json/mod.ts";
import { encodeSorted } from "../../core/write/encode_sorted.ts";
import { SortedEntries } from "../../core/write/sorted_entries.ts";
import { STRING } from "../../core/tags.ts";
import { Random } from "../support/random.ts";
import { anyEntries, anyValue, JsonMaker, objectOf, TINY } from "./large_support.ts";
import { fails, namesIn, ok, save, testInFolder } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 100);

const json = encodeJsonText;
const ordered = (text: string) => json(text, { keyOrder: "source" });

/** The lines of a diff. */
async function diffOf(folder: string, old: Uint8Array, now: Uint8Array, ...flags: string[]) {
  const { out } = await ok(["diff", save(folder, "old", old), save(folder, "new", now), ...flags]);
  return out.split("\n").slice(0, -1);
}

const patchOf = (folder: string, old: Uint8Array, lines: string[], ...flags: string[]) =>
  ok(["patch", save(folder, "old", old), "-", ...flags], lines.join("\n"));

/** Two files with the same entries have the same classic bytes. */
async function assertPatches(folder: string, old: Uint8Array, now: Uint8Array, label: string) {
  const lines = await diffOf(folder, old, now, "--json");
  const { bytes, err } = await patchOf(folder, old, lines, "--format", "classic", ...TINY);
  assertEquals([bytes, err], [(await ok("merge - --format classic", now)).bytes, ""], label);
}

/** Some items dropped, some replaced, some added, and a few moved. */
function edited<T>(items: T[], random: Random, replace: (item: T) => NoInfer<T>, more: T[]): T[] {
  const result = items.filter(() => random.chance(0.9))
    .map((item) => random.chance(0.2) ? replace(item) : item);
  for (const item of [...more, ...result.splice(random.below(result.length), random.below(3))]) {
    result.splice(random.below(result.length + 1), 0, item);
  }
  return result;
}

const anyFormat = (random: Random): Format => random.chance(0.1) ? "dense" : "classic";

testInFolder(
  "patch(old, diff(old, new)) is new, for dictionaries of every type",
  async (folder) => {
    for (let seed = 0; seed < SEEDS / 2; seed++) {
      const random = new Random(seed);
      const old = anyEntries(random, random.pick([0, 5, 600]));
      const now = edited(old, random, ([key]) => [key, anyValue(random)], anyEntries(random, 9));
      const [a, b] = [old, now].map((entries) => encode(entries, { format: anyFormat(random) }));
      await assertPatches(folder, a, b, `seed ${seed}`);
    }
  },
);

testInFolder("patch(old, diff(old, new)) is new, for documents of every layout", async (folder) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const maker = new JsonMaker(random);
    const old = maker.members();
    const now = edited(old, random, ([name]) => [name, maker.value()], maker.members(3));
    const kinds = ["object", "object", "object", "array", "scalar", "dictionary"];
    const usual = {
      kind: random.pick(kinds),
      keyOrder: random.pick(["sorted", "source"] as const),
    };
    const [a, b] = [old, now].map((members) => {
      const kind = random.chance(0.8) ? usual.kind : random.pick(kinds);
      const keyOrder = random.chance(0.8) ? usual.keyOrder : "sorted";
      const options = { keyOrder, format: anyFormat(random) };
      if (kind === "dictionary") return encode(anyEntries(random, 100), options);
      if (kind === "scalar") return json(maker.value(0), options);
      return json(
        kind === "array" ? `[${members.map(([, value]) => value)}]` : objectOf(members),
        options,
      );
    });
    await assertPatches(folder, a, b, `seed ${seed}`);
    assertEquals(await diffOf(folder, b, b), []);
  }
});

testInFolder("a string that is not UTF-8 stays a string through diff and patch", async (folder) => {
  const entries = new SortedEntries();
  entries.addKey(Uint8Array.of(0x61), 0, 1);
  entries.values.addBytes(STRING, Uint8Array.of(0xff), 0, 1);
  await assertPatches(folder, encode({ a: Uint8Array.of(0xff) }), encodeSorted(entries), "");
});

testInFolder("diff names a type only where the text does not tell it", async (folder) => {
  const old = encode({ a: 1, b: 0, c: "x", d: NaN, e: 1 });
  const now = encode({
    a: 2,
    b: -0,
    d: NaN,
    e: { type: "int", value: 1 },
    "f\n": Uint8Array.of(1),
  });
  assertEquals(await diffOf(folder, old, now, "--json"), [
    '{"key":"a","value":2}',
    '{"key":"b","value":-0.0}',
    '{"key":"c","deleted":true}',
    '{"key":"e","value":1,"type":"int"}',
    '{"key":"f\\n","value":"AQ==","type":"blob"}',
  ]);
  assertEquals(await diffOf(folder, old, now), [
    "~ a  1 -> 2",
    "~ b  0 (uint) -> -0.0 (float64)",
    '- c  "x"',
    "~ e  1 (uint) -> 1 (int)",
    '+ f\\n  "AQ==" (blob, in base64)',
  ]);
});

testInFolder(
  "a document differs by whole members, and by as few moves as can be",
  async (folder) => {
    assertEquals(
      await diffOf(
        folder,
        json('{"a":{"x":1,"y":2},"a-b":[1],"c":3}'),
        json('{"a":{"x":1},"a-b":[1],"d.e":4}'),
        "--json",
      ),
      ['{"key":"a","value":{"x":1}}', '{"key":"c","deleted":true}', '{"key":"d.e","value":4}'],
    );
    assertEquals(
      await diffOf(
        folder,
        ordered('{"z":1,"y":2,"x":3,"w":4}'),
        ordered('{"w":4,"z":1,"n":0,"y":2,"x":3}'),
        "--json",
      ),
      ['{"key":"n","value":0,"index":2}', '{"key":"w","index":0}'],
    );
    assertEquals(await diffOf(folder, encode({ a: 1 }), json('{"a":1,"b":[2]}'), "--json"), [
      '{"root":"object"}',
      '{"key":"b","value":[2]}',
    ]);
  },
);

testInFolder(
  "changes written by hand apply in any order, and the last of a key wins",
  async (folder) => {
    const lines = [
      '{"key":"z","value":{"q":1,"p":2}}',
      '{"key":"b","value":null,"deleted":true}',
      '{"key":"gone","deleted":true}',
      '{"key":"m","value":1}',
      "",
      '{"key":"m","value":2,"deleted":false}',
      '{"key":"c","value":7}',
    ];
    const old = '{"c":1,"b":2,"a":3}';
    const expected = '{"c":7,"a":3,"z":{"q":1,"p":2},"m":2}';
    const { bytes, err } = await patchOf(folder, ordered(old), lines);
    assertEquals(bytes, ordered(expected));
    assertMatch(err, /1 repeated key.*\n.*a key to delete is not in .*old \(line 3\)/);
    assertEquals((await patchOf(folder, json(old), lines)).bytes, json(expected));
    assertEquals((await patchOf(folder, encode(JSON.parse(old)), lines)).bytes, json(expected));
    const items = ['{"key":3,"value":{}}', '{"key":0,"deleted":true}', '{"key":2,"value":9}'];
    assertEquals(decodeJsonText((await patchOf(folder, json("[1,2,3]"), items)).bytes), "[2,9,{}]");
  },
);

testInFolder(
  "changes from a table may have null in the columns that they leave out",
  async (folder) => {
    const unused = { value: null, valueBase64: null, type: null, deleted: null, index: null };
    const lines = [
      { key: "a", value: 5 },
      { key: "b", deleted: true },
      { key: "c" },
      { key: "d", valueBase64: "eA==", type: "string" },
    ].map((change) => JSON.stringify({ ...unused, ...change }));
    const { bytes } = await patchOf(folder, encode({ a: 1, b: 2 }), lines);
    assertEquals(bytes, encode({ a: 5, c: null, d: "x" }));
  },
);

testInFolder("a .trp file or a plain diff given as changes names diff --json", async (folder) => {
  const old = save(folder, "a.trp", encode({ a: 1 }));
  for (const newer of [encode({ a: 2 }), encode({ b: 1 }), json("[1]")]) {
    const { out } = await ok(["diff", old, "-"], newer);
    await fails(2, ["patch", old, "-"], /for people to read; .*diff OLD NEW --json/, out);
    await fails(2, ["patch", old, "-"], /a \.trp file; .*diff OLD NEW --json/, newer);
  }
});

testInFolder("patch keeps the format, and may replace its own input", async (folder) => {
  const path = save(folder, "a.trp", encode({ a: 1 }, { format: "dense" }));
  await ok(["patch", path, "-", "-o", path], '{"key":"b","value":2}');
  const dict = Dict.open(Deno.readFileSync(path));
  assertEquals([dict.info.format, [...dict]], ["dense", [["a", 1], ["b", 2]]]);
  await fails(1, "patch - -", /standard input twice/);
});

testInFolder("a bad line is an error with its number, and nothing is written", async (folder) => {
  const dictionary = encode({ a: Uint8Array.of(1) });
  const cases: [Uint8Array, string, RegExp][] = [
    [dictionary, '{"key":"b","value":', /cut off/],
    [dictionary, "[1]", /not a JSON object/],
    [dictionary, '{"key":"b"}', /no value/],
    [dictionary, '{"key":"b","valeu":1}', /it has 'key', 'valeu'/],
    [dictionary, '{"key":null,"value":1}', /not a string or a number/],
    [dictionary, '{"key":"\\ud800","value":1}', /lone surrogate/],
    [dictionary, '{"key":"b","deleted":1}', /true or false/],
    [dictionary, '{"key":"b","value":1,"deleted":true}', /also gives it a value/],
    [dictionary, '{"key":"b","value":-1,"type":"uint"}', /outside 0/],
    [dictionary, '{"key":"b","value":"!","type":"blob"}', /base64/],
    [dictionary, '{"key":"b","value":1,"index":0}', /keeps no order/],
    [dictionary, '{"key":"b","value":[1]}', /a blob .* at the key 'a'/],
    [dictionary, '{"root":"array"}', /only the first line/],
    [json('{"a":[1]}'), '{"key":"b","value":"NaN","type":"float64"}', /float64 that JSON has no/],
    [json('{"a":[1]}'), '{"keyBase64":"/w==","value":1}', /not UTF-8/],
    [ordered('{"b":1,"a":2}'), '{"key":"a","index":3}', /the last is 2/],
    [ordered('{"b":1,"a":2}'), '{"key":"x","index":0}', /lacks/],
    [json("[1]"), '{"key":"a","value":1}', /whole number/],
    [json("[1]"), '{"key":2,"value":1}', /gap: the next item is 1/],
  ];
  const output = save(folder, "out", "as it was");
  for (const [old, line, cause] of cases) {
    const words = ["patch", save(folder, "old", old), "-", "-o", output];
    await fails(2, words, RegExp(`line 3: .*${cause.source}`), `{"key":0,"value":1}\n\n${line}`);
  }
  assertEquals([Deno.readTextFileSync(output), namesIn(folder)], ["as it was", ["old", "out"]]);
});

testInFolder("parts of a document merge into the whole, with a tiny budget", async (folder) => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const random = new Random(seed);
    const maker = new JsonMaker(random);
    const keyOrder = random.pick(["sorted", "source"] as const);
    const parts = [0, 1, 2].map(() => [['"z"', "[0]"], ['"a"', "1"], ...maker.members()]);
    const paths = parts.map((part, i) => save(folder, `${i}`, json(objectOf(part), { keyOrder })));
    const { bytes } = await ok(["merge", ...paths, ...TINY]);
    assertEquals(bytes, json(objectOf(parts.flat()), { keyOrder }), `seed ${seed}`);
  }
});

testInFolder(
  "many dictionaries merge into one, and the latest of each key stays",
  async (folder) => {
    const random = new Random(5);
    const parts = Array.from({ length: 23 }, () => anyEntries(random, random.below(60)));
    assert(parts.flat().length > Dict.open(encode(parts.flat())).size);
    const paths = parts.map((entries, i) => save(folder, `${i}`, encode(entries)));
    assertEquals((await ok(["merge", ...paths, ...TINY])).bytes, encode(parts.flat()));
  },
);

testInFolder(
  "a file of suggestions is refused, since its entries are not all of it",
  async (folder) => {
    const path = save(
      folder,
      "a.trp",
      (await ok("encode - --from lines --suggest", "York\n")).bytes,
    );
    for (const words of [["merge", path], ["diff", path, path], ["patch", path, "-"]]) {
      await fails(2, words, /a.trp: .*file of suggestions.*--suggest/);
    }
  },
);
