import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { Dict, encode, type TypedValue } from "../../core/mod.ts";
import { RemoteDict } from "../../edge/mod.ts";
import { FORMATS, randomModel } from "../support/model.ts";
import { Random } from "../support/random.ts";
import { ask, queries } from "./queries.ts";
import { assertFails, networkOf, sample, sourceOf } from "./support.ts";

Deno.test("RemoteDict has every query of Dict", () => {
  const names = (type: { prototype: object }) => Object.getOwnPropertyNames(type.prototype);
  assertEquals(names(Dict).filter((name) => !names(RemoteDict).includes(name)), ["validate"]);
});

for (const cacheBytes of [0, 50_000, undefined]) {
  Deno.test(`queries that overlap answer as Dict does, with cacheBytes ${cacheBytes}`, async () => {
    for (let seed = 1; seed <= 3; seed++) {
      const random = new Random(seed);
      const { entries, nearKey } = randomModel(random, 2000);
      const typed = entries.map(({ key, typed }) => {
        const padding = random.bytes(random.below(500_000 / entries.length));
        return [key, random.chance(0.5) ? padding : typed] as [string, TypedValue];
      });
      typed[random.below(typed.length)][1] = { type: "blob", value: random.bytes(40_000) };
      const file = encode(typed, { format: "dense" });
      const dict = Dict.open(file);
      // Reads end out of order.
      const source = sourceOf(file, async () => {
        for (let turns = random.below(20); turns > 0; turns--) await null;
      });
      const remote = await RemoteDict.open(source, { cacheBytes });
      assertEquals([remote.size, remote.info], [dict.size, dict.info]);
      const near = () => random.chance(0.5) ? random.pick(entries).key : nearKey();
      const asked = Array.from({ length: 6 }, () => queries(random, near, dict.size)).flat();
      const answers = await Promise.all(asked.map((query) => ask(remote, query)));
      for (const [i, query] of asked.entries()) assertEquals(answers[i], await ask(dict, query));
      assertEquals(await Array.fromAsync(remote), [...dict]);
      assert(source.reads.length > 2, "the file was read by pages");
    }
  });
}

Deno.test("a Blob of either format opens, an empty dictionary included", async () => {
  const { keys, file } = sample();
  assertEquals(await (await RemoteDict.open(new Blob([file.slice()]))).get(keys[9999]), 9999);
  for (const format of FORMATS) {
    const remote = await RemoteDict.open(new Blob([encode({}, { format })]));
    assertEquals([await remote.get(""), await Array.fromAsync(remote)], [undefined, []]);
  }
});

Deno.test("opening takes two reads at most, a lookup one, and a cached lookup none", async () => {
  const { keys, file, container: { pageBytes } } = sample();
  for (let i = 5000; i < keys.length; i += 499) {
    const source = sourceOf(file);
    const remote = await RemoteDict.open(source);
    assert(source.reads.splice(0).length <= 2);
    assertEquals([await remote.get(keys[i]), await remote.get(keys[i])], [i, i]);
    assertEquals(source.reads.length, 1);
    assert(source.total() <= 2 * pageBytes);
  }
});

Deno.test("a scan reads ahead in either direction, even with no cache, and no page twice", async () => {
  const { keys, file, container: { pageBytes } } = sample();
  for (const reverse of [false, true]) {
    const source = sourceOf(file);
    const remote = await RemoteDict.open(source, { cacheBytes: 0 });
    source.reads.length = 0;
    assertEquals(
      await Array.fromAsync(remote.keys({ reverse })),
      reverse ? keys.toReversed() : keys,
    );
    assert(source.reads.length < file.length / pageBytes / 2, `${source.reads.length} reads`);
    assert(source.total() <= file.length);
  }
});

Deno.test("the cache keeps no more than cacheBytes, and drops what is longest unused", async () => {
  const { keys, file, container: { pageBytes } } = sample();
  const cacheBytes = 8 * pageBytes;
  const source = sourceOf(file);
  const remote = await RemoteDict.open(source, { cacheBytes });
  await remote.get(keys[0]);
  for (let i = 0; i < keys.length; i += 100) {
    await remote.get(keys[i]);
    const reads = source.reads.length;
    await remote.get(keys[0]);
    assertEquals(source.reads.length, reads);
  }
  // Going back over the file finds the newest pages first, so it rereads all that was not kept.
  source.reads.length = 0;
  for (let i = keys.length - 1; i >= 0; i -= 100) await remote.get(keys[i]);
  assert(source.total() >= file.length - sample().container.blocks.offset - cacheBytes);
});

Deno.test("a value larger than the cache is read whole, and leaves the cache as it was", async () => {
  const large = new Random(2).bytes(200_000);
  const source = sourceOf(encode({ large, small: 1 }, { format: "dense" }));
  const remote = await RemoteDict.open(source, { cacheBytes: 100_000 });
  assertEquals(await remote.get("large"), large);
  assertEquals(await Array.fromAsync(remote.values()), [large, 1]);
  const reads = source.reads.length;
  assertEquals([await remote.get("small"), source.reads.length], [1, reads]);
});

for (const format of FORMATS) {
  Deno.test(`writing to bytes from a ${format} file changes no later answer`, async () => {
    const random = new Random(3);
    const values = { a: random.bytes(5), b: random.bytes(3000), c: random.bytes(100_000) };
    const remote = await RemoteDict.open(sourceOf(encode(values, { format })));
    const scribble = (result: unknown): unknown =>
      result instanceof Uint8Array
        ? result.fill(0)
        : typeof result === "object" && Object.values(result!).forEach(scribble);
    for (const [i, key] of Object.keys(values).entries()) {
      for (
        const name of [
          "get",
          "getTyped",
          "getBytes",
          "prefixesOf",
          "longestPrefix",
          "fuzzy",
          "match",
        ]
      ) {
        scribble(await ask(remote, [name, key]));
      }
      scribble(await remote.at(i));
    }
    for (const name of ["entries", "values", "rawEntries"]) scribble(await ask(remote, [name]));
    assertEquals(Object.fromEntries(await Array.fromAsync(remote)), values);
  });
}

Deno.test("a caller may reuse its key, and a source its buffer", async () => {
  const { keys, file } = sample();
  const buffer = new Uint8Array(file.length);
  const remote = await RemoteDict.open({
    read(start, end) {
      buffer.fill(0).set(file.subarray(start, end));
      return Promise.resolve(buffer.subarray(0, Math.min(end, file.length) - start));
    },
  });
  const key = new TextEncoder().encode(keys[9999]);
  const pending = remote.get(key);
  key.fill(0);
  assertEquals([await pending, await remote.get(keys[0])], [9999, 0]);
});

Deno.test("the signal of open covers the opening alone", async () => {
  const { keys, file } = sample();
  const controller = new AbortController();
  const { signal } = controller;
  const remote = await RemoteDict.open(sourceOf(file), { signal });
  const stuck = RemoteDict.open({ read: () => new Promise(() => {}) }, { signal });
  controller.abort();
  await assertRejects(() => stuck, DOMException, "aborted");
  assertEquals(await remote.get(keys[9999]), 9999);
});

Deno.test("withSignal shares the cache, stops a scan, and keeps an earlier signal", async () => {
  const { keys, file } = sample();
  for (
    const source of [sourceOf(file), sourceOf(encode(keys.slice(0, 9).map((key) => [key, 0])))]
  ) {
    const remote = await RemoteDict.open(source);
    const controller = new AbortController();
    const view = remote.withSignal(controller.signal).withSignal(new AbortController().signal);
    await view.get(keys[9999]);
    const reads = source.reads.length;
    const scan = view.keys();
    await scan.next();
    controller.abort();
    await assertRejects(() => scan.next(), DOMException);
    await assertRejects(() => view.has(keys[0]), DOMException);
    await remote.get(keys[9999]);
    assertEquals(source.reads.length, reads);
  }
});

Deno.test("a damaged byte anywhere is an error, never a wrong answer", async () => {
  const { keys, file } = sample();
  const random = new Random(4);
  for (const at of [20, ...Array.from({ length: 12 }, () => random.below(file.length))]) {
    const source = sourceOf(file.with(at, file[at] ^ 1 << random.below(8)));
    const readAll = async () => {
      let count = 0;
      for await (const [key, i] of await RemoteDict.open(source)) {
        assert(key === keys[count] && i === count++);
      }
    };
    await assertFails(readAll(), "CORRUPT", /checksum of (page|its head)/);
  }
});

Deno.test("a file that is cut off fails at opening if its size is known, else at the cut", async () => {
  const { keys, file } = sample();
  await assertFails(RemoteDict.open(new Blob([file.slice(0, -1)])), "TRUNCATED", /cut off/);
  await assertFails(RemoteDict.open(new Blob([])), "TRUNCATED", /cut off/);
  const remote = await RemoteDict.open(sourceOf(file.subarray(0, -1)));
  await assertFails(remote.get(keys.at(-1)!), "TRUNCATED", /cut off/);
});

Deno.test("a head that claims a huge length is refused unread", async () => {
  const source = sourceOf(sample().file.with(8, 0x7f));
  await assertFails(RemoteDict.open(source), "LIMIT", /claim \d+ bytes/);
  assertEquals(source.reads.length, 1);
});

Deno.test("a classic file is fetched whole, if it fits in cacheBytes", async () => {
  const { keys } = sample();
  const file = encode(keys.map((key, i) => [key, i]));
  for (const size of [file.length, undefined]) {
    const source = { ...sourceOf(file), size };
    await assertFails(RemoteDict.open(source, { cacheBytes: file.length - 1 }), "LIMIT", /dense/);
    assertEquals(source.reads.splice(0).length, size ? 1 : 2);
    const remote = await RemoteDict.open(source, { cacheBytes: file.length });
    assertEquals([await remote.get(keys[9999]), source.total()], [9999, file.length]);
  }
});

Deno.test("a source that fails, stalls or breaks its contract gives a REMOTE error", async () => {
  const reads: [() => Promise<unknown>, RegExp][] = [
    [
      () => Promise.reject(new Error("no bucket at s3://key:secret@x")),
      /failed: no bucket at <URL>$/,
    ],
    [
      () => Promise.reject(new Error("for url (http://x/?key=secret): refused (os error 111)")),
      /failed: for url \(<URL>\): refused$/,
    ],
    [() => new Promise(() => {}), /gave nothing for 50 ms/],
    [() => Promise.resolve(null), /read gave null/],
    [() => Promise.resolve(sample().file), /read gave \d+ bytes for a range of/],
  ];
  for (const [read, message] of reads) {
    await assertFails(RemoteDict.open({ read } as never, { timeout: 50 }), "REMOTE", message);
  }
});

Deno.test("misuse is a TypeError or RangeError", async () => {
  const source = sourceOf(sample().file);
  await assertRejects(() => RemoteDict.open(sample().file as never), TypeError, "a URL, a Blob");
  await assertRejects(() => RemoteDict.open("words.trp"), TypeError, "no URL");
  await assertRejects(() => RemoteDict.open(source, { cacheBytes: -1 }), RangeError, "cacheBytes");
  await assertRejects(() => RemoteDict.open(source, { timeout: 0 }), RangeError, "timeout");
  const remote = await RemoteDict.open(source);
  await assertRejects(() => remote.get(7 as never), TypeError, "key");
  await assertRejects(() => remote.at(0.5), RangeError, "index");
  assertThrows(() => remote.keys("a" as never), TypeError, "range");
  assertThrows(() => remote.withSignal({} as never), TypeError, "signal");
  assertEquals([await remote.has("\ud800"), await remote.indexOf("\ud800")], [false, -1]);
});

Deno.test("getMany gives values in the order asked, from any iterable, in one round trip", async () => {
  const { keys, file } = sample();
  const source = networkOf(file);
  const remote = await RemoteDict.open(source);
  source.reset();
  const asked = [
    keys[19_000],
    "absent",
    keys[5],
    new TextEncoder().encode(keys[9999]),
    keys[19_000],
  ];
  assertEquals(await remote.getMany(asked.values()), [19_000, undefined, 5, 9999, 19_000]);
  assertEquals([source.trips, await remote.getMany([])], [1, []]);
  for (const bad of ["cat", new Uint8Array(1), null, 7, {}]) {
    await assertRejects(() => remote.getMany(bad as never), TypeError, "iterable of keys");
  }
  await assertRejects(() => remote.getMany(["a", 7] as never), TypeError, "key");
  await assertRejects(() => remote.withSignal(AbortSignal.abort()).getMany([]), DOMException);
});
