import { assertEquals, assertMatch } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { fails, ok, trp } from "./support.ts";

const TOWNS = "town,code,area\nLeeds,0113,551\nSt. Ives,01736,9\nYork,01904,272\n";
const REDIRECTS = "source,destination,status\n/about.html,/company,301\n/old%20page,/new,302\n";

const linesOf = async (words: string | string[], file: Uint8Array) =>
  (await ok(words, file)).out.split("\n").slice(0, -1);
const entriesOf = async (words: string, file: Uint8Array) =>
  (await linesOf(`${words} --json`, file)).map((line) => JSON.parse(line));
const keysOf = async (words: string, file: Uint8Array) =>
  (await entriesOf(words, file)).map(({ key }) => key);

for (const format of ["classic", "dense"] as const) {
  const pack = async (table: string) =>
    (await ok(`encode - --from csv --format ${format}`, table)).bytes;
  const document = encodeJsonText(
    '{"users":[{"name":"Ada\\n","id":1.0},{"id":2},{"name":"Bo"}],"a.b":{"y":[1],"x-":2,"x":{}}}',
    { format, keyOrder: "source" },
  );

  Deno.test(`${format}: where no leaf matches, a search tries the top-level names`, async () => {
    const towns = await pack(TOWNS);
    assertEquals(await entriesOf("fuzzy - Leeds", towns), [
      { key: "Leeds", value: { area: "551", code: "0113" }, distance: 0 },
    ]);
    assertEquals(await keysOf("search - St.", towns), ["St. Ives"]);
    assertEquals(await keysOf("match - Y??k", towns), ["York"]);
    assertEquals(await keysOf("search - Lee", towns), ["Leeds.area", "Leeds.code"]);
    assertEquals(await linesOf("search - /about.html", await pack(REDIRECTS)), [
      '/about.html          object   {"destination":"/company","status":"301"}',
      "",
      "1 key(s) found",
    ]);
  });

  Deno.test(`${format}: --in works on the members of an object`, async () => {
    assertEquals(await keysOf("list - --in .", document), ["a.b", "users"]);
    assertEquals(await keysOf("list - --in a.b", document), ["x", "x-", "y"]);
    assertEquals(await keysOf('list - --in ["a.b"] --reverse --lt y', document), ["x-", "x"]);
    assertEquals(await keysOf("search - x --in a.b", document), ["x", "x-"]);
    assertEquals(await keysOf("match - *e --in users[0]", document), ["name"]);
    assertEquals(await linesOf("fuzzy - ix --in users[0] --json", document), [
      '{"key":"id","value":1.0,"distance":1}',
    ]);
    assertEquals(await keysOf("list - --in .", encode({ "a.b": 1 }, { format })), ["a.b"]);
    await fails(3, "list - --in users[3]", /path 'users\[3\]' not found/, document);
    await fails(2, "list - --in users", /array, not an object; 'trp select'/, document);
    await fails(1, "list - --in users[", /column 6/, document);
  });

  Deno.test(`${format}: list takes a range`, async () => {
    const words = encode({ a: 1, b: 2, c: 3, d: 4 }, { format });
    assertEquals(await keysOf("list - --gt a --lte c", words), ["b", "c"]);
    assertEquals(await keysOf("list - --gte b --lt d --reverse", words), ["c", "b"]);
    assertEquals(await keysOf("list - --lt a", document), []);
    assertEquals(await keysOf("list - --gte users[1] --reverse", document), [
      "users[2].name",
      "users[1].id",
    ]);
  });

  Deno.test(`${format}: select prints paths, JSON or raw text`, async () => {
    assertEquals(await linesOf("select - users[*].id", document), [
      "users[0].id          float64  1",
      "users[1].id          int      2",
    ]);
    assertEquals(await linesOf("select - users[*].id --json", document), ["1.0", "2"]);
    assertEquals(await linesOf("select - users[*].name --raw", document), ["Ada", "", "Bo"]);
    assertEquals(await linesOf('select - ["a.b"].* --json --limit 2', document), ["[1]", "2"]);
    assertEquals(
      (await ok("select - users[*].age", document)).err,
      "trp: no path fits 'users[*].age'\n",
    );
    await fails(1, "select - users[*", /column 6/, document);
    await fails(1, "select - users --raw --json", /--raw with --json/, document);
  });

  Deno.test(`${format}: fuzzy and match say when nothing matched`, async () => {
    for (
      const [words, note] of [["fuzzy - zzzzzz", "is within distance 2 of"], [
        "match - zzzzzz",
        "matches",
      ]]
    ) {
      const { out, err } = await ok(words, document);
      assertEquals([out, err], ["", `trp: no key ${note} 'zzzzzz'\n`]);
    }
  });
}

Deno.test("a query that suits another kind of file names the one that would work", async () => {
  const array = encodeJsonText('[{"name":"Ada"}]');
  assertMatch((await ok("select - *.name", array)).err, /an array, so start with \[\*\]/);
  assertMatch((await ok("fuzzy - Ada", encodeSuggestions([{ text: "Ada" }]))).err, /'trp suggest'/);
});

Deno.test("get gives a pipe a string's own bytes, and a terminal escapes that differ", async () => {
  const input = encode({ feed: "a\nb\x1b", slash: "a\\nb\\c", blob: Uint8Array.of(0xff), n: 1.5 });
  assertEquals((await ok("get - feed", input)).out, 'type:  string\nvalue: "a\nb\x1b"\n');
  assertEquals((await ok("get - slash", input)).out, 'type:  string\nvalue: "a\\nb\\c"\n');
  assertEquals((await ok("get - feed n --raw", input)).out, "a\nb\x1b\n1.5\n");
  assertEquals((await ok("get - blob --raw", input)).bytes, Uint8Array.of(0xff, 0x0a));
  const shown = async (words) => (await trp(words, { input, terminal: true })).out;
  assertEquals(await shown("get - feed"), 'type:  string\nvalue: "a\\nb\\u001b"\n');
  assertEquals(await shown("get - slash"), 'type:  string\nvalue: "a\\\\nb\\c"\n');
  assertEquals(await shown("get - feed blob --raw"), "a\nb\\u001b\n\\xff\n");
});
