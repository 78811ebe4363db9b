// Writing in bounded memory: the sorter, the segments, the threads' jobs and `encodeStream`.

import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { Buffer } from "node:buffer";
import { SEGMENT_BYTES } from "../../core/dense/encode/segments.ts";
import { Dict, encode, encodeStream } from "../../core/mod.ts";
import { bytesOf, writeSorter } from "../../core/write/file_writer.ts";
import { JobRunner } from "../../core/write/job_runner.ts";
import { Sorter } from "../../core/write/sorter.ts";
import { runSync } from "../../core/write/work.ts";
import { Workspace } from "../../core/write/workspace.ts";
import { toHex, utf8 } from "../support/bytes.ts";
import { hexOf, randomModel, randomValue } from "../support/model.ts";
import { Random } from "../support/random.ts";

const DENSE = { format: "dense" };
const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 12);

const collect = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());
const assertSameBytes = (a, b, what = "") => assert(Buffer.compare(a, b) === 0, `differ ${what}`);

/** A spill file in memory that, as a real one may, moves only part of what it is asked to. */
function spillFile(most = Infinity) {
  let bytes = new Uint8Array(0);
  return {
    size: 0,
    write(buffer, { at }) {
      const part = buffer.subarray(0, most);
      this.size = Math.max(this.size, at + part.length);
      if (this.size > bytes.length) bytes = Buffer.concat([bytes], 2 * this.size);
      bytes.set(part, at);
      return part.length;
    },
    read(buffer, { at }) {
      const part = bytes.subarray(at, Math.min(this.size, at + Math.min(most, buffer.length)));
      buffer.set(part);
      return part.length;
    },
  };
}

/** Threads that answer in their own time, and see only copies. */
function mockThreads(count, random) {
  return {
    count,
    jobs: 0,
    start() {
      const runner = new JobRunner();
      let last = Promise.resolve();
      return (job) => {
        const copy = structuredClone(job);
        this.jobs++;
        return last = last.then(() => new Promise((go) => setTimeout(go, random.below(3))))
          .then(() => structuredClone(runner.run(copy)));
      };
    },
  };
}

/** Pairs in which keys repeat, in no order, in order, or in several rising stretches. */
function randomPairs(random, size) {
  const { entries, nearKey } = randomModel(random, size);
  const pairs = entries.map(({ key, typed }) => [key, typed]);
  for (let n = random.below(size); n > 0; n--) pairs.push([nearKey(), randomValue(random)]);
  if (random.chance(0.5)) return random.shuffle(pairs);
  return random.chance(0.5) ? pairs : pairs.sort(([a], [b]) => compareHex(hexOf(a), hexOf(b)));
}

const compareHex = (a, b) => a < b ? -1 : a > b ? 1 : 0;

function assertHolds(file, pairs) {
  const dict = Dict.open(file);
  dict.validate();
  const expected = new Map(pairs);
  assertEquals(dict.size, expected.size);
  for (const [key, value] of expected) {
    const found = dict.get(key);
    if (found !== value) assertEquals(found, value?.type ? value.value : value);
  }
}

Deno.test("with a tiny budget, the streamed file is the one that encode writes", async () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const pairs = randomPairs(random, random.pick([0, 1, 2, 40, 1500]));
    const spill = random.chance(0.7) ? spillFile(random.pick([100, Infinity])) : undefined;
    const file = await collect(encodeStream(pairs, { memory: 1024 << random.below(8), spill }));
    assertSameBytes(file, encode(pairs, DENSE), `at seed ${seed}`);
    assertHolds(file, pairs);
  }
});

Deno.test("the sorter gives the last of equal keys, their exact shared lengths and a count", () => {
  for (let seed = 0; seed < 3 * SEEDS; seed++) {
    const random = new Random(seed);
    const keys = randomPairs(random, random.below(600)).map(([key]) => key);
    const sorter = new Sorter(new Workspace({ memory: 1024 << seed % 9, spill: spillFile() }));
    keys.forEach((key, i) => sorter.add(key, `${i}`));
    const expected = [...new Map(keys.map((key, i) => [hexOf(key), hexOf(`${i}`)]))]
      .sort(([a], [b]) => compareHex(a, b));
    for (const keep of [true, false]) {
      const cursor = runSync(sorter.finish({ keep }));
      const found = [];
      while (cursor.next()) {
        const key = toHex(cursor.key.subarray(0, cursor.keyLength));
        const last = found.at(-1)?.[0] ?? "";
        let same = 0;
        while (same < last.length && last[same] === key[same]) same++;
        assertEquals(cursor.shared, same >> 1);
        found.push([key, toHex(cursor.payload.subarray(cursor.start, cursor.end))]);
      }
      assertEquals(found, expected, `at seed ${seed}`);
      assertEquals(cursor.repeats, keys.length - expected.length);
    }
  }
});

/** Few entries that fill several segments, so that the cuts fall among every kind of node. */
function bulkyPairs(random) {
  const trunk = "t".repeat(random.pick([0, 510, 511, 512, 1023, 3000]));
  const { entries } = randomModel(random, 2600);
  const filler = random.text(1000, "ab ");
  const large = Array.from(
    { length: 20 },
    (_, i) => i % 2 ? filler.repeat(i + 1) : random.bytes(3e4),
  );
  return entries.map(({ key }) => [
    (random.chance(0.9) ? trunk : "") + key + (random.chance(0.01) ? filler + filler : ""),
    random.chance(0.02) ? random.pick(large) : random.chance(0.2) ? null : filler,
  ]);
}

Deno.test("a file of several segments is whole, and the same on any number of threads", async () => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const random = new Random(seed);
    const pairs = random.shuffle(bulkyPairs(random));
    const threads = mockThreads(1 + seed % 3, random);
    const workspace = new Workspace({ memory: 1 << 20, spill: spillFile(), threads });
    const sorter = new Sorter(workspace);
    for (const [key, value] of pairs) {
      sorter.add(key, value);
      await workspace.pause();
    }
    const file = bytesOf((await workspace.run(writeSorter(sorter, "dense"))).file);
    assert(threads.jobs > 0);
    assertHolds(file, pairs);
    assertSameBytes(file, encode(pairs, DENSE), `at seed ${seed}`);
  }
});

Deno.test("keys longer than a segment are stored by what they add", () => {
  const trunk = "abcdefgh".repeat(SEGMENT_BYTES / 8 + 1);
  const pairs = ["", "0", "1", "10", "2"].map((end, i) => [trunk + end, i]);
  pairs.push(["a", 5], ["b", 6]);
  const file = encode(pairs, DENSE);
  assertHolds(file, pairs);
  assert(file.length < 1.05 * trunk.length, `${file.length} bytes`);
});

Deno.test("a thread's failure fails the build", async () => {
  const threads = { count: 1, start: () => () => Promise.reject(new Error("lost")) };
  const workspace = new Workspace({ memory: 1024, threads });
  const sorter = new Sorter(workspace);
  for (let i = 0; i < 100; i++) sorter.add(`${i}`, null);
  await assertRejects(() => workspace.run(writeSorter(sorter, "dense")), Error, "lost");
});

Deno.test("optional sections lie where they ask to", () => {
  const sorter = new Sorter(new Workspace());
  sorter.add("key", 1);
  const sections = [{ id: 4, bytes: utf8("last") }, { id: 2, bytes: utf8("1"), before: "phrases" }];
  const dict = Dict.open(bytesOf(runSync(writeSorter(sorter, "dense", sections)).file));
  const names = dict.info.sections.map(({ name }) => name);
  assertEquals(names, ["head", "optional 2", "phrases", "blocks", "optional 4"]);
  assertEquals(dict.get("key"), 1);
});

Deno.test("encodeStream reads an async iterable, and reports stages and a rising fraction", async () => {
  const pairs = Array.from({ length: 60_000 }, (_, i) => [`${i * 7919 % 60_000}`, `value ${i}`]);
  const reports = [];
  const onProgress = (...report) => reports.push(report);
  const spill = spillFile();
  const options = { memory: 1 << 20, spill, onProgress };
  assertHolds(await collect(encodeStream(ReadableStream.from(pairs), options)), pairs);
  assert(spill.size > 0);
  const fractions = reports.map(([fraction]) => fraction);
  assertEquals(fractions, fractions.toSorted((a, b) => a - b));
  assertEquals(fractions.indexOf(1), fractions.length - 1);
  const stages = new Set(reports.map(([, stage]) => stage));
  assertEquals([...stages], ["merging", "training", "parsing", "writing"]);
});

Deno.test("cancelling encodeStream closes the entries, and lets timers run meanwhile", async () => {
  const closed = Promise.withResolvers();
  function* endless() {
    try {
      for (let i = 0;; i++) yield [`${i}`, null];
    } finally {
      closed.resolve();
    }
  }
  const reader = encodeStream(endless()).getReader();
  setTimeout(() => reader.cancel());
  assertEquals((await reader.read()).done, true);
  await closed.promise;
});

Deno.test("encodeStream refuses bad arguments at once, and bad entries in the stream", async () => {
  assertThrows(() => encodeStream({ a: 1 }), TypeError, "iterable of pairs");
  assertThrows(() => encodeStream([], { memory: "256M" }), TypeError, "number of bytes");
  assertThrows(() => encodeStream([], { memory: 256 }), RangeError, "1024 bytes or more");
  assertThrows(() => encodeStream([], { spill: "/tmp" }), TypeError, "read and write");
  assertThrows(() => encodeStream([], { format: "classic" }), RangeError, "only dense");
  await assertRejects(() => collect(encodeStream(["key"])), TypeError, "[key, null]");
  await assertRejects(() => collect(encodeStream([["key"]])), TypeError, "null for a key");
  const full = { memory: 1024, spill: { read: () => 0, write: () => 0 } };
  const pairs = [["key", "value".repeat(100)]];
  await assertRejects(() => collect(encodeStream(pairs, full)), Error, "write the spill file");
});
