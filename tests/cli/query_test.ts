import { assertEquals } from "@std/assert";
import { main } from "../../cli/main.ts";
import { encode, encodeKeys, type TypedValue } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { fails, ok, save, testInFolder, trp } from "./support.ts";

const keysOf = async (words: string, file: Uint8Array) =>
  (await ok(`${words} --json`, file)).out.split("\n").filter(Boolean).map((l) => JSON.parse(l).key);

for (const format of ["classic", "dense"] as const) {
  const words = encodeKeys(["car", "card", "care", "cat", "dog", "Cot", "кот"], { format });
  const document = encodeJsonText(
    '{"town":{"name":"Leeds","tags":[],"pop":[1,2.0]},"a.b":1,"a":{"b":2},"root":3}',
    { format, keyOrder: "source" },
  );

  Deno.test(`${format}: list pads the key to 20 and the type to 8`, async () => {
    const file = encode([
      ["big", 2n ** 64n - 1n],
      ["blob", new Uint8Array(3)],
      ["café", 'a "b"\n'],
      ["int", -7],
      ["nothing", null],
      ["yes, a rather long key", true],
      [Uint8Array.of(0x7a, 0xff), 0.5],
    ], { format });
    assertEquals((await ok("list -", file)).out.split("\n"), [
      "big                  uint     18446744073709551615",
      "blob                 blob     <3 bytes>",
      'café                 string   "a "b"\\n"',
      "int                  int      -7",
      "nothing              null     null",
      "yes, a rather long key bool     true",
      "z\\xff                float64  0.5",
      "",
    ]);
  });

  Deno.test(`${format}: lists take a limit and a direction`, async () => {
    assertEquals(await keysOf("list - --limit 2", words), ["Cot", "car"]);
    assertEquals(await keysOf("list - --limit 0", words), []);
    assertEquals(await keysOf("list - --limit 2 --reverse", words), ["кот", "dog"]);
    assertEquals(await keysOf("search - car --reverse", words), ["care", "card", "car"]);
    assertEquals(await keysOf("match - ca[rt]", words), ["car", "cat"]);
    assertEquals(await keysOf("match - ?o? --reverse", words), ["dog", "Cot"]);
    assertEquals(await keysOf("match - * --reverse --limit 2", words), ["кот", "dog"]);
    assertEquals(await keysOf("match - * --reverse --limit 0", words), []);
  });

  Deno.test(`${format}: search ends with the reference's count`, async () => {
    const { out } = await ok("search - do", words);
    assertEquals(out, "dog                  null     null\n\n1 key(s) found\n");
    assertEquals((await ok("search - x", words)).out, "No keys matching prefix 'x'\n");
    assertEquals((await ok("search - x --json", words)).out, "");
  });

  Deno.test(`${format}: fuzzy passes on each of its options`, async () => {
    const near = (flags: string) => keysOf(`fuzzy - ${flags}`, words);
    assertEquals(await near("cat --distance 1"), ["cat", "car"]);
    assertEquals(await near("cat --limit 3"), ["cat", "car", "Cot"]);
    assertEquals(await near("cta --distance 1 --transpositions"), ["cat"]);
    assertEquals(await near("cot --distance 0 --ignore-case"), ["Cot"]);
    assertEquals(await near("car --distance 0 --prefix"), ["car", "card", "care"]);
    const { out } = await ok("fuzzy - кит --distance 1 --json", words);
    assertEquals(out, '{"key":"кот","value":null,"distance":1}\n');
  });

  Deno.test(`${format}: a document's metadata is in no list, and takes no place in a limit`, async () => {
    const all = ["a.b", "a\\.b", "root", "town.name", "town.pop[0]", "town.pop[1]", "town.tags"];
    assertEquals(await keysOf("list -", document), all);
    assertEquals(await keysOf("match - *", document), all);
    assertEquals(await keysOf("list - --limit 1", document), ["a.b"]);
    assertEquals(await keysOf("search - \x01", document), []);
    assertEquals(await keysOf("fuzzy - \x01root --limit 1", document), ["root"]);
    for (const file of [document, encodeJsonText('{"a":1}', { format })]) {
      await fails(3, "get - \x01root", /not found/, file);
    }
    assertEquals(await keysOf("list -", encodeKeys(["\x01x"], { format })), ["\x01x"]);
  });

  Deno.test(`${format}: get takes a name, a path or a subtree`, async () => {
    const get = async (rest: string) => (await ok(`get - ${rest}`, document)).out;
    assertEquals(await get("town.name"), 'type:  string\nvalue: "Leeds"\n');
    assertEquals(await get("town.pop"), "type:  array\nvalue: [1,2.0]\n");
    assertEquals(await get("town.tags"), "type:  array\nvalue: []\n");
    assertEquals(await get("town --json"), '{"name":"Leeds","tags":[],"pop":[1,2.0]}\n');
    assertEquals(await get("a --json --pretty"), '{\n  "b": 2\n}\n');
    assertEquals(await get("a.b --json"), "1\n");
    assertEquals(await get('a["b"] --json'), "2\n");
    await fails(3, "get - town.size", /^trp: key 'town.size' not found\n$/, document);
    await fails(2, "get - town --max-bytes 9", /raise --max-bytes/, document);
  });

  testInFolder(
    `${format}: get answers many keys, and exits with 3 if any is absent`,
    async (folder) => {
      const path = save(folder, "a.trp", document);
      const input = "\ufeffroot\r\n\r\nnope\r\na";
      const { code, out, err } = await trp(["get", path, "--json", "a.b", "-"], { input });
      assertEquals([code, err], [3, "trp: key 'nope' not found\n"]);
      assertEquals(
        out,
        '{"key":"a.b","value":1}\n{"key":"root","value":3}\n{"key":"a","value":{"b":2}}\n',
      );
      assertEquals(
        (await ok(["get", path, "-"], "root\n")).out,
        "root                 int      3\n",
      );
    },
  );
}

Deno.test("a float is shown as C's %g shows it, unless that would round it", async () => {
  const cases: [TypedValue["type"], number, string][] = [
    ["float64", 3.14159, "3.14159"],
    ["float64", 100000, "100000"],
    ["float64", 1e6, "1e+06"],
    ["float64", 0.0001, "0.0001"],
    ["float64", -2.5e-5, "-2.5e-05"],
    ["float64", 1e300, "1e+300"],
    ["float64", -0, "-0"],
    ["float64", NaN, "nan"],
    ["float64", -Infinity, "-inf"],
    ["float64", 51.507351, "51.507351"],
    ["float64", 1234567, "1234567"],
    ["float64", 0.1 + 0.2, "0.30000000000000004"],
    ["float32", 3.14, "3.14"],
    ["float32", 16777216, "16777216"],
  ];
  for (const [type, value, text] of cases) {
    const { out } = await ok("get - x", encode({ x: { type, value } }));
    assertEquals(out, `type:  ${type}\nvalue: ${text}\n`);
  }
});

Deno.test("get answers each key before the next one arrives", async () => {
  const path = await Deno.makeTempFile();
  await Deno.writeFile(path, encode({ a: 1, b: 2 }));
  const questions = ["b\n"];
  let ask: ReadableStreamDefaultController<Uint8Array>;
  let heard = "";
  const sink = {
    isTerminal: () => false,
    writeSync(bytes: Uint8Array) {
      heard += new TextDecoder().decode(bytes);
      if (questions.length > 0) ask.enqueue(utf8(questions.pop()!));
      else ask.close();
      return bytes.length;
    },
  };
  const readable = new ReadableStream<Uint8Array>({
    start: (controller) => (ask = controller).enqueue(utf8("a\n")),
  });
  const io = { stdin: { readable }, stdout: sink, stderr: sink, noColor: true };
  await main(["get", path, "-", "--json"], io).finally(() => Deno.remove(path));
  assertEquals(heard, '{"key":"a","value":1}\n{"key":"b","value":2}\n');
});
