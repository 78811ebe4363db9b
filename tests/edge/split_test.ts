import { assert, assertEquals, assertThrows } from "@std/assert";
import { Dict, encode, TriePackError } from "../../core/mod.ts";
import { createHandler, RemoteDict, RemoteJsonDocument } from "../../edge/mod.ts";
import { indexText, parseIndex } from "../../edge/split/index.ts";
import { crc32 } from "../../bitstream/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { FAR } from "./faults.ts";
import { Host, splitFiles } from "./host.ts";
import { ask, queries } from "./queries.ts";
import { assertFails, sameLengthVersion, sample, wide } from "./support.ts";

const STATIC = { ranges: false, gzip: true };

async function assertAnswers(url: string, file: Uint8Array, keys: string[], cacheBytes?: number) {
  const random = new Random(1);
  const [remote, dict] = [await RemoteDict.open(url, { cacheBytes }), Dict.open(file)];
  assertEquals(remote.info, dict.info);
  for (const query of queries(random, () => random.pick(keys), dict.size)) {
    assertEquals(await ask(remote, query), await ask(dict, query));
  }
  assertEquals(await Array.fromAsync(remote.keys({ reverse: true })), keys.toReversed());
}

for (const [size, cacheBytes] of [[16 << 10, 0], [50_000], [256 << 10, 100_000], [1 << 20]]) {
  Deno.test(`parts of ${size} bytes answer every query, with no ranges and gzip on`, async () => {
    const { file, keys } = sample();
    const { files, parts } = await splitFiles(file, size);
    assert(parts.every(({ start, end }) => end - start <= size));
    await using host = new Host(files, STATIC);
    await assertAnswers(host.url("index.json"), file, keys, cacheBytes);
    assert(host.log.every(({ headers }) => !headers.has("range")));
    if (cacheBytes === undefined) assertEquals(host.log.length, parts.length + 1, "each once");
  });
}

Deno.test("a classic file, an empty one and a document can be split too", async () => {
  const keys = sample().keys.slice(0, 3000);
  const classic = encode(keys.map((key) => [key, 1]));
  await using one = new Host((await splitFiles(classic, 1 << 14)).files, STATIC);
  await assertAnswers(one.url("index.json"), classic, keys);
  await assertFails(RemoteDict.open(one.url("index.json"), { cacheBytes: 0 }), "LIMIT", /classic/);

  await using two = new Host((await splitFiles(encode({}, { format: "dense" }), 1 << 14)).files);
  assertEquals((await RemoteDict.open(two.url("index.json"))).size, 0);

  const large = new Random(1).text(100_000, "abcdefghijklmnopqrstuvwxyz");
  const document = encodeJson({ keys, large }, { format: "dense" });
  await using three = new Host((await splitFiles(document, 1 << 14)).files, STATIC);
  const remote = await RemoteJsonDocument.open(three.url("index.json"));
  assertEquals([await remote.get("keys[2999]"), await remote.get("large")], [keys[2999], large]);
});

Deno.test("parts that another writer cuts anywhere are read", async () => {
  const { file, keys } = sample();
  const random = new Random(3);
  const [files, parts] = [{}, []];
  for (let start = 0; start < file.length; start = parts.at(-1).end) {
    const bytes = files[`p${start}`] = file.subarray(start, start + random.pick([5, 9000, 40_000]));
    parts.push({ name: `p${start}`, start, end: start + bytes.length, checksum: crc32(bytes) });
  }
  await using host = new Host({ ...files, "index.json": utf8(indexText(parts)) });
  await assertAnswers(host.url("index.json"), file, keys);
});

Deno.test("the first lookup reads the index and at most three parts", async () => {
  const { file, keys } = wide();
  await using host = new Host((await splitFiles(file, 128 << 10)).files, { ranges: false });
  for (let i = 0; i < keys.length; i += 701) {
    host.log.length = 0;
    assert(await (await RemoteDict.open(host.url("index.json"))).has(keys[i]));
    assert(host.log.length <= 4 && host.bytes <= 350_000, `${host.bytes} bytes`);
  }
});

Deno.test("a burst fetches each part once, 32 at most at a time", async () => {
  const { file, keys } = wide();
  const { files } = await splitFiles(file, 32 << 10);
  await using host = new Host(files, { ranges: false, delayMs: 5 });
  const remote = await RemoteDict.open(host.url("index.json"));
  assert((await remote.getMany(keys.filter((_, i) => i % 5 === 0))).every(Boolean));
  assertEquals(host.log.length, Object.keys(files).length);
  assert(host.mostOpen <= 32);
});

Deno.test("the handler's cap counts every part", async () => {
  await using host = new Host((await splitFiles(wide().file, 16 << 10)).files);
  const handler = createHandler(await RemoteDict.open(host.url("index.json")));
  host.log.length = 0;
  const response = await handler(new Request("http://localhost/fuzzy?q=house&distance=2"));
  assertEquals([response.status, (await response.json()).stoppedEarly], [200, true]);
  assert(host.log.length <= 40, `${host.log.length} requests`);
});

Deno.test("an index is known by its content, and its query and headers go to the parts", async () => {
  const { file, keys } = sample();
  const { files } = await splitFiles(file, 64 << 10);
  await using host = new Host({ ...files, words: files["index.json"], "file.json": file });
  for (const name of ["words", "file.json"]) {
    const urls: string[] = [];
    const remote = await RemoteDict.open(host.url(`${name}?token=1`), {
      headers: { authorization: "Bearer 1" },
      fetch: (url, init) => (urls.push(url), fetch(url, init)),
    });
    assertEquals(await remote.get(keys[FAR]), FAR);
    assert(urls.every((url) => url.endsWith("?token=1")));
  }
  assert(host.log.every(({ headers }) => headers.get("authorization") === "Bearer 1"));
  await assertFails(RemoteDict.open(new Blob([files["index.json"]])), "BAD_MAGIC", /by its URL/);
});

Deno.test("a missing, mixed or cut part is named, and fails only the queries that need it", async () => {
  const { file, keys } = sample();
  const { files, parts } = await splitFiles(file, 64 << 10);
  const { name, start, end } = parts.at(-1)!;
  await using host = new Host(files, STATIC);
  const remote = await RemoteDict.open(host.url("index.json"));
  const faults: [Uint8Array | undefined, string][] = [
    [undefined, "the server answered 404, so the part is missing; upload all the parts"],
    [sameLengthVersion().subarray(start, end), "the checksum .* damaged or of another file"],
    [file.subarray(start, end - 1), "the length .* damaged or of another file"],
    [file, "the length .* damaged or of another file"],
  ];
  for (const [bytes, message] of faults) {
    files[name] = bytes;
    const expected = new RegExp(`index\\.json: for its part ${name}, ${message}`);
    await assertFails(remote.get(keys.at(-1)!), "REMOTE", expected);
    assertEquals(await remote.get(keys[5000]), 5000);
  }
  files[name] = utf8("<html>Home</html>");
  host.options.headers = { "content-type": "text/html" };
  await assertFails(remote.get(keys.at(-1)!), "REMOTE", /a web page, so the part is missing/);
  files[name] = file.subarray(start, end);
  assertEquals(await remote.get(keys.at(-1)!), keys.length - 1);
});

Deno.test("an index that lists parts of two files gives no mixed answer", async () => {
  const [ours, other] = await Promise.all(
    [sample().file, sameLengthVersion()].map((file) => splitFiles(file, 64 << 10)),
  );
  const index = utf8(indexText(ours.parts.with(-1, other.parts.at(-1)!)));
  await using host = new Host({ ...other.files, ...ours.files, "index.json": index });
  const remote = await RemoteDict.open(host.url("index.json"));
  await assertFails(remote.get(sample().keys.at(-1)!), "REMOTE", /mixes parts of two files/);
});

Deno.test("a faulty index is refused with its cause", () => {
  const good = { format: "triepack-split", version: 1, bytes: 5, parts: [["a.bin", 5, 0]] };
  const text = (changes: object) => JSON.stringify({ ...good, ...changes });
  const names = ["../a", "/a", "//host/a", "https:a", "a/b", "a\\b", "..", "a?b", "%2e", "", 1];
  const cases = [
    ['{"name":"a package"}', "BAD_MAGIC", "nor the fields of a split file's index"],
    ['{"a large":"document'.padEnd((16 << 20) + 1), "BAD_MAGIC", "nor the fields"],
    ["null", "BAD_MAGIC", "nor the fields"],
    [text({}).slice(0, -2), "CORRUPT", "is cut off"],
    [text({ version: 2 }), "VERSION", "version 2"],
    [text({ version: "1" }), "CORRUPT", "no version"],
    [text({ parts: [] }), "CORRUPT", "no parts"],
    [text({ bytes: 6 }), "CORRUPT", "the 5 bytes of its parts"],
    ...names.map((name) => [text({ parts: [[name, 5, 0]] }), "CORRUPT", "bad name for part 0"]),
    ...[0, 1.5, 2 ** 27].map((n) => [text({ parts: [["a", n, 0]] }), "CORRUPT", "bad length"]),
    ...[-1, 2 ** 32, "0"].map((n) => [text({ parts: [["a", 5, n]] }), "CORRUPT", "bad checksum"]),
    [text({}).padEnd((16 << 20) + 1), "LIMIT", "larger parts"],
  ];
  for (const [index, code, message] of cases) {
    assertEquals(assertThrows(() => parseIndex(utf8(index)), TriePackError, message).code, code);
  }
  const extended = `\ufeff ${text({ later: 1, parts: [["a.bin", 5, 0, "later"]] })}`;
  assertEquals(parseIndex(utf8(extended)), [{ name: "a.bin", start: 0, end: 5, checksum: 0 }]);
});
