import { assert, assertEquals, assertInstanceOf, assertMatch } from "@std/assert";
import { Dict, encode, type Key, type TypedValue } from "../../core/mod.ts";
import { STRING } from "../../core/tags.ts";
import { encodeSorted } from "../../core/write/encode_sorted.ts";
import { SortedEntries } from "../../core/write/sorted_entries.ts";
import { readBudgetFor } from "../../edge/handler/work.ts";
import {
  createHandler,
  type HandlerOptions,
  RemoteDict,
  RemoteJsonDocument,
} from "../../edge/mod.ts";
import { encodeJson, encodeJsonText, JsonDocument } from "../../json/mod.ts";
import { FORMATS } from "../support/model.ts";
import { Random } from "../support/random.ts";
import { client, type Served, TOWNS } from "./client.ts";
import { sample, sourceOf } from "./support.ts";

const KINDS: Record<string, (file: Uint8Array) => Served | Promise<Served>> = {
  Dict: Dict.open,
  JsonDocument: JsonDocument.open,
  RemoteDict: (file) => RemoteDict.open(sourceOf(file)),
  RemoteJsonDocument: (file) => RemoteJsonDocument.open(sourceOf(file)),
};
/** Makes a dense file too long to come in the first read. */
const PADDING = new Random(1).bytes(80_000).toBase64();

for (const [kind, open] of Object.entries(KINDS)) {
  for (const format of FORMATS) {
    Deno.test(`a ${kind} serves every route of a ${format} dictionary`, async () => {
      const file = encode({
        "": 0,
        "/a b.html": "x",
        car: 1,
        cart: 2,
        cat: 3,
        кот: 4,
        zzzzz: PADDING,
      }, { format });
      const { json, refusal } = client(await open(file));
      assertEquals(await json("/get?key=cart"), { key: "cart", value: 2 });
      assertEquals(await json("/get?keys=1&key=%2Fa+b.html&key=car#x"), {
        key: "/a b.html",
        value: "x",
      });
      assertEquals(await json("/get?key=кот"), { key: "кот", value: 4 });
      assertEquals(await json("/get?key="), { key: "", value: 0 });
      assertEquals(await refusal("/get?key=ca"), "404 No such key");
      assertEquals(await json("/search?prefix=ca&limit=2"), {
        entries: [{ key: "car", value: 1 }, { key: "cart", value: 2 }],
        next: "cart",
      });
      assertEquals(await json("/search?prefix=ca&limit=1&after=cart"), {
        entries: [{ key: "cat", value: 3 }],
      });
      assertEquals(await json("/search?prefix=dog&limit=&after="), { entries: [] });
      assertEquals(await json("/fuzzy?q=cat&distance=1&limit=2"), {
        entries: [{ key: "cat", value: 3, distance: 0 }, { key: "car", value: 1, distance: 1 }],
      });
      assertEquals(await json("/info"), Dict.open(file).info);
    });

    Deno.test(`a ${kind} serves every route of a ${format} document, less its metadata`, async () => {
      const source =
        `{"roof":{"y":[1.0,{}],"x":1e999},"a.b":1,"a":{"b":2},"\\u0000":3,"zzzzz":"${PADDING}"}`;
      const file = encodeJsonText(source, { format, keyOrder: "source" });
      const { json, text, refusal, pages } = client(await open(file));
      assertEquals(await text("/get?key=roof"), '{"key":"roof","value":{"y":[1.0,{}],"x":1e999}}');
      assertEquals(await json("/get?key=roof.y[1]"), { key: "roof.y[1]", value: {} });
      assertEquals((await json("/get?key=a.b")).value, 1);
      assertEquals((await json('/get?key=a["b"]')).value, 2);
      for (const key of ["%01root", "roof.z", "roof[", "%01%FF"]) {
        assertEquals(await refusal(`/get?key=${key}`), "404 No such key");
      }
      assertEquals(
        (await pages({ limit: "1" })).map(({ entries }) => entries[0].key),
        ["\0", "a.b", "a\\.b", "roof.x", "roof.y[0]", "roof.y[1]", "zzzzz"],
      );
      assertEquals(await json("/search?prefix=%01"), { entries: [] });
      assertEquals(await json("/fuzzy?q=%01root&distance=4&limit=1"), {
        entries: [{ key: "roof.x", value: Infinity, distance: 4 }],
      });
      assertEquals((await json("/info")).format, format);
    });

    Deno.test(`a ${kind} searches the records of a ${format} document`, async () => {
      const towns = { Leeds: { code: "0113" }, "St. Ives": { code: "01736" }, "St. Neots": {} };
      const odd = [
        "",
        "@00000000.1",
        "a",
        "é".repeat(400) + 1,
        "é".repeat(400) + 2,
        "\ud800",
        "😀",
      ];
      const names = Object.fromEntries(odd.map((name, i) => [name, [i]]));
      const file = encodeJson({ ...towns, "a.b": names, deep: { towns }, z: PADDING }, { format });
      const { json, refusal, pages } = client(await open(file));
      const leeds = { key: "Leeds", value: towns.Leeds };
      assertEquals(await json("/search?in=deep.towns&limit=1"), {
        entries: [leeds],
        next: "Leeds",
      });
      for (const query of ["q=Leds", "q=Leds&in=.", "q=Leds&in=deep.towns"]) {
        assertEquals(await json(`/fuzzy?${query}`), { entries: [{ ...leeds, distance: 1 }] });
      }
      const keysOf = async (query) =>
        (await pages({ ...query, limit: "1" })).map(({ entries }) => entries[0].key);
      assertEquals(await keysOf({ prefix: "Lee" }), ["Leeds.code"]);
      assertEquals(await keysOf({ prefix: "St." }), ["St. Ives", "St. Neots"]);
      assertEquals(await keysOf({ in: "a.b" }), odd);
      assertEquals(await refusal("/search?in=nowhere"), "404 No such key");
      assertMatch(await refusal("/fuzzy?q=a&in=z"), /^400 .*string, expected an object/);
      assertMatch(await refusal("/search?in=deep["), /^400 .*column 5$/);
    });
  }
}

Deno.test("a file in memory is answered with no promise, as is a cached page", async () => {
  const request = new Request(`http://localhost/get?key=${sample().keys[9999]}`);
  assertInstanceOf(createHandler(TOWNS)(request), Response);
  const handler = createHandler(await RemoteDict.open(sourceOf(sample().file)));
  await handler(request);
  assertInstanceOf(handler(request), Response);
});

Deno.test("what JSON lacks has a stated form", async () => {
  const values: [unknown, string][] = [
    [2n ** 64n - 1n, "18446744073709551615"],
    [-0, "-0.0"],
    [null, "null"],
    [NaN, '"NaN","type":"float64"'],
    [{ type: "float32", value: 0.5 }, '0.5,"type":"float32"'],
    [Uint8Array.of(1, 255), '"Af8=","type":"blob"'],
  ];
  for (const [value, json] of values) {
    const { text } = client(Dict.open(encode({ k: value as TypedValue })));
    assertEquals(await text("/get?key=k"), `{"key":"k","value":${json}}`);
    assertEquals(await text("/search"), `{"entries":[{"key":"k","value":${json}}]}`);
    assertEquals(
      await text("/fuzzy?q=k"),
      `{"entries":[{"key":"k","value":${json},"distance":0}]}`,
    );
  }
});

Deno.test("a key that is not UTF-8 is found by its bytes, and is not U+FFFD", async () => {
  const keys: Key[] = [Uint8Array.of(0xff), "\ufffd", "100% é"];
  const { json, refusal } = client(Dict.open(encode(keys.map((key, i) => [key, i]))));
  assertEquals(await json("/get?key=%FF"), { keyBase64: "/w==", value: 0 });
  assertEquals(await refusal("/get?key=%FE"), "404 No such key");
  assertEquals((await json("/get?key=100%+%C3%A9")).value, 2);
});

Deno.test("paging passes every kind of key, and refuses a token of another file", async () => {
  const keys: Key[] = [
    "",
    "@00000000.1",
    "a&b",
    "é".repeat(5000),
    Uint8Array.of(0xfe),
    Uint8Array.of(0xff),
  ];
  for (const format of FORMATS) {
    const found = await client(Dict.open(encode(keys.map((key, i) => [key, i]), { format }))).pages(
      { limit: "1" },
    );
    assertEquals(found.map(({ entries }) => entries[0].value), [...keys.keys()]);
    assertMatch(
      await client(TOWNS).refusal(`/search?after=${found[0].next}`),
      /^400 .*another version/,
    );
  }
});

Deno.test("a bad query is a 400 that names the cause, and a bad path a 404", async () => {
  const { refusal } = client(TOWNS);
  const cases: [string, RegExp][] = [
    ["/get", /^400 .*no key=/],
    ["/fuzzy", /^400 .*no q=/],
    ["/fuzzy?q=%FF", /^400 .*q: it is not UTF-8/],
    ["/fuzzy?q=a&distance=5", /^400 .*distance: the limit is 4/],
    ["/fuzzy?q=a&distance=-1", /^400 .*distance/],
    ...["0", "1.5", "1e3", "ten"].map((
      n,
    ): [string, RegExp] => [`/search?limit=${n}`, /^400 .*limit/]),
    [`/get?key=${"a".repeat(4092)}`, /^404 No such key/],
    [`/get?key=${"a".repeat(4093)}`, /^400 .*limit is 4096/],
    ["/", /^404 No such route.*\/get\?key=/],
    ["/get/more?key=York", /^404 No such route/],
  ];
  for (const [path, message] of cases) assertMatch(await refusal(path), message);
});

Deno.test("a limit defaults to 100, and is cut to maxLimit", async () => {
  const dict = Dict.open(sample().file);
  const count = async (path: string, options?: HandlerOptions) =>
    (await client(dict, options).json(path)).entries.length;
  assertEquals([await count("/search"), await count("/search?limit=99999")], [100, 1000]);
  assertEquals(await count("/search?limit=9", { maxLimit: 5 }), 5);
  assertEquals(
    (await client(TOWNS, { maxLimit: 1 }).json("/fuzzy?q=Lors&distance=4")).entries.length,
    1,
  );
});

Deno.test("a subtree of too many bytes is a 400, and one stored value is always given", async () => {
  const large = client(Dict.open(encodeJson({ a: [PADDING, PADDING] })), { maxWork: 100 });
  assertMatch(await large.refusal("/get?key=a"), /^400 .*1600 bytes/);
  assertMatch(await large.refusal("/search?in=."), /^400 .*1600 bytes/);
  assertEquals((await large.json("/get?key=a[0]")).value, PADDING);
  assertEquals(await large.json("/fuzzy?q=a[0]"), {
    entries: [{ key: "a[0]", value: PADDING, distance: 0 }],
    stoppedEarly: true,
  });
});

Deno.test("a fuzzy search that reaches a cap gives the nearest found, uncached", async () => {
  const { file, keys } = sample();
  const request = new Request(`http://localhost/fuzzy?q=${keys[0]}&distance=4`);
  const whole = await (await createHandler(Dict.open(file), { maxWork: Infinity })(request)).json();
  const response = await createHandler(Dict.open(file), { maxWork: 500 })(request);
  assertEquals([response.status, response.headers.get("cache-control")], [200, "no-store"]);
  assertEquals(response.headers.get("etag"), null);
  const { entries, stoppedEarly } = await response.json();
  assertEquals([stoppedEarly, entries[0].key, whole.stoppedEarly], [true, keys[0], undefined]);
  assertEquals(entries, whole.entries.slice(0, entries.length));
});

Deno.test("a search that runs out of reads answers with what it found", async () => {
  const random = new Random(5);
  const words = Array.from({ length: 300 }, (_, i) => `w${`${i}`.padStart(3, "0")}`);
  const file = encode(words.map((word) => [word, random.bytes(40_000)]), { format: "dense" });
  for (const path of ["/fuzzy?q=w123&limit=1000", "/search?limit=1000"]) {
    let reads = 0;
    const read = (start, end) => (reads++, Promise.resolve(file.subarray(start, end)));
    const remote = await RemoteDict.open({ read }, { cacheBytes: 0 });
    reads = 0;
    const { entries, stoppedEarly } = await client(remote).json(path);
    assertEquals(stoppedEarly, true);
    assert(entries.length > 0 && reads <= 40, `${entries.length} entries in ${reads} reads`);
  }
});

Deno.test("a request may make 40 reads by default, and 16 however few steps it has", () => {
  assertEquals([200_000, 100].map((steps) => readBudgetFor(steps).most), [40, 16]);
});

Deno.test("a string that is not UTF-8 is a blob in every route", async () => {
  const entries = new SortedEntries();
  entries.addKey(Uint8Array.of(0x6b), 0, 1);
  entries.values.addBytes(STRING, Uint8Array.of(0xff), 0, 1);
  const { json } = client(Dict.open(encodeSorted(entries)));
  const entry = { key: "k", value: "/w==", type: "blob" };
  assertEquals(await json("/get?key=k"), entry);
  assertEquals(await json("/search"), { entries: [entry] });
  assertEquals(await json("/fuzzy?q=k"), { entries: [{ ...entry, distance: 0 }] });
});

Deno.test("fuzzy takes the library's options", async () => {
  const { json, refusal } = client(Dict.open(encode({ Cart: 1, cat: 2 })));
  const keysOf = async (query) => (await json(`/fuzzy?${query}`)).entries.map(({ key }) => key);
  assertEquals(await keysOf("q=ca&distance=0&prefix=1"), ["cat"]);
  assertEquals(await keysOf("q=ca&distance=0&prefix=1&ignoreCase=1"), ["Cart", "cat"]);
  assertEquals(await keysOf("q=cta&distance=1&transpositions=0"), []);
  assertEquals(await keysOf("q=cta&distance=1&transpositions=1"), ["cat"]);
  assertMatch(await refusal("/fuzzy?q=a&prefix=ca"), /^400 .*prefix: expected 1 or 0/);
});

Deno.test("a search that runs low on work ends its page early, and loses nothing", async () => {
  const keys = sample().keys.slice(0, 300);
  const file = encode(keys.map((key) => [key, key.repeat(4)]), { format: "dense" });
  const found = await client(Dict.open(file), { maxWork: 100 }).pages({ limit: "1000" });
  assertEquals(found.flatMap(({ entries }) => entries).map(({ key }) => key), keys);
  assert(found.length > 20);
});
