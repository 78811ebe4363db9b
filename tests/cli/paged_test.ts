import { assert, assertEquals, assertMatch } from "@std/assert";
import { crc32 } from "../../bitstream/crc32.ts";
import { SECTION_NAMES } from "../../core/dense/container.ts";
import { Dict, encode, type Value } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { fails, IS_WINDOWS, ok, save, testInFolder, trp } from "./support.ts";

const random = new Random(1);
const BLOBS = Array.from(
  { length: 20 },
  (_, i): [string, Value] => [`b${i}`, random.bytes(250_000)],
);
const LARGE = encode([...BLOBS, ["cat", 1], ["cot", "x"], ["dog", null]], { format: "dense" });

const QUERIES = ["get cot", "get cat dog", "search c", "fuzzy cut", "match ?o?", "list --reverse"]
  .map((query) => query.split(" "));

async function assertSameAnswers(place: string) {
  for (const [name, ...rest] of QUERIES) {
    assertEquals(
      (await ok([name, place, ...rest])).out,
      (await ok([name, "-", ...rest], LARGE)).out,
    );
  }
}

/** Serves a file by ranges on loopback, and counts the bytes sent. */
async function withServer(
  file: Uint8Array,
  test: (url: string, sent: () => number) => Promise<void>,
) {
  let sent = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    if (!request.url.includes("/a.trp")) return new Response(null, { status: 404 });
    const [start, last] = request.headers.get("range")!.match(/\d+/g)!.map(Number);
    const body = file.slice(start, last + 1);
    sent += body.length;
    const headers = { "content-range": `bytes ${start}-${start + body.length - 1}/${file.length}` };
    return new Response(body, { status: 206, headers });
  });
  await test(`http://127.0.0.1:${server.addr.port}/a.trp`, () => sent);
}

testInFolder("a large dense file is read only where a query leads", async (folder) => {
  await assertSameAnswers(save(folder, "a.trp", LARGE));

  const damaged = LARGE.slice();
  damaged[damaged.length >> 1] ^= 1;
  const path = save(folder, "b.trp", damaged);
  assertEquals((await ok(["get", path, "cat", "--json"])).out, "1\n");
  assertMatch((await ok(["info", path])).out, /valid in the pages read/);
  assertMatch((await trp(["list", path])).err, /b\.trp: .*checksum/);
  assertEquals((await trp(["validate", path])).code, 2);
  await fails(2, ["get", save(folder, "c.trp", LARGE.subarray(0, -1)), "cat"], /cut off/);
});

testInFolder("validate and dump read a large file by pages", async (folder) => {
  const path = save(folder, "a.trp", LARGE);
  assertEquals(
    (await ok(["validate", path])).out,
    `${path}: valid (23 keys, ${LARGE.length} bytes)\n`,
  );
  assertEquals((await ok(["dump", path])).out, (await ok("dump -", LARGE)).out);
  save(folder, "a.trp", LARGE.subarray(0, -1));
  assertMatch((await trp(["validate", path])).out, /INVALID -- .*cut off/);
  assertMatch((await ok(["dump", path])).out, /Could not parse structure: .*cut off/);
  await fails(2, ["get", save(folder, "a.csv", "a,b\n".repeat(2 << 20)), "a"], /it is text/);
  await fails(2, ["validate", `${folder}/none`], /none: No such file or directory\n/);
  await fails(2, ["validate", folder], /: (Is a|Illegal operation on a) directory\n/);
});

/** Writes a copy of a dense file whose sections lie behind a hole, in an unknown optional section. */
function saveBehindHole(folder: string, file: Uint8Array, holePages: number) {
  const pageShift = 20;
  const pageBytes = 2 ** pageShift;
  const { keys, sections: [head, ...sections] } = Dict.open(file).info;
  const body = file.subarray(head.bytes);
  const varint = (n: number) => n < 128 ? [n] : [n % 128 + 128, ...varint(Math.floor(n / 128))];
  const word = (n: number) => [24, 16, 8, 0].map((shift) => n >>> shift & 255);
  const idOf = (name) => 2 * SECTION_NAMES.indexOf(name) + 1;
  const table = [keys, sections.length + 1, 1000, holePages * pageBytes]
    .concat(sections.flatMap(({ name, bytes }) => [idOf(name), bytes]));
  const checksums = Array(holePages).fill(crc32(new Uint8Array(pageBytes)));
  for (let at = 0; at < body.length; at += pageBytes) {
    checksums.push(crc32(body.subarray(at, at + pageBytes)));
  }
  const rest = [...table.flatMap(varint), ...checksums.flatMap(word)];
  const start = [...file.subarray(0, 7), pageShift, ...word(12 + rest.length + 4), ...rest];
  const newHead = Uint8Array.from([...start, ...word(crc32(Uint8Array.from(start)))]);
  const path = save(folder, "vast.trp", newHead);
  Deno.truncateSync(path, newHead.length + holePages * pageBytes);
  Deno.writeFileSync(path, body, { append: true });
  return path;
}

testInFolder("a file whose entries lie above 4 GiB is queried where it is", async (folder) => {
  const path = saveBehindHole(folder, LARGE, 4200);
  await assertSameAnswers(path);
  for (const command of ["info", "dump"]) {
    const { bytes } = JSON.parse((await ok([command, path, "--json"])).out);
    assertEquals([bytes, bytes > 2 ** 32], [Deno.statSync(path).size, true]);
  }
}, IS_WINDOWS);

testInFolder("a large classic file is read whole", async (folder) => {
  assertMatch((await ok(["info", save(folder, "a.trp", encode(BLOBS))])).out, /CRC-32 \(valid\)/);
});

Deno.test("a URL is queried by ranges", () =>
  withServer(LARGE, async (url, sent) => {
    await ok(["get", url, "cat"]);
    assert(sent() < LARGE.length / 10);
    assertEquals(JSON.parse((await ok(["info", url, "--json"])).out).bytes, LARGE.length);
    await assertSameAnswers(url);
    await fails(3, ["get", url, "cow"], /not found/);
    await fails(
      2,
      ["get", url.replace("a.trp", "b.trp"), "cat"],
      /b\.trp: Cannot read file: .*404/,
    );
    await fails(2, ["decode", url], /download it first/);
  }));

Deno.test("a classic document at a URL answers paths, and its secrets are not shown", () =>
  withServer(encodeJsonText('{"a":{"b":[1]}}'), async (url) => {
    assertEquals((await ok(["get", url, "a.b", "--json"])).out, "[1]\n");
    const secret = `${url.replace("//", "//me:secret@")}?secret`;
    assert((await ok(["info", secret])).out.startsWith(`File:       ${url}\n`));
    assertMatch((await ok(["info", url])).out, /^BPS: +\d$/m);
    const { code, err } = await trp(["info", secret.replace("a.trp", "b.trp")]);
    assertEquals([code, err.includes("secret")], [2, false]);
  }));
