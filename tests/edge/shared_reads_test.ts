import { assert, assertEquals, assertRejects, assertStrictEquals } from "@std/assert";
import { TriePackError } from "../../core/mod.ts";
import { MORE } from "../../core/task.ts";
import { together } from "../../core/together.ts";
import { OutOfReads, ReadBudget } from "../../edge/budget.ts";
import { driverOf } from "../../edge/driver.ts";
import { RemoteDict, type RemoteOptions } from "../../edge/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { FAR } from "./faults.ts";
import { type Fault, MockServer, status } from "./mock_server.ts";
import { assertFails, networkOf, sample, wide } from "./support.ts";

async function open(options?: RemoteOptions) {
  const network = networkOf(wide().file);
  const remote = await RemoteDict.open(network, options);
  return { network: network.reset(), remote, ...wide() };
}

const turn = () => new Promise((resolve) => setTimeout(resolve));

/** A task that looks a key up. */
function has(remote: RemoteDict, key: string) {
  const bytes = utf8(key);
  return () => driverOf(remote)!.store.has(bytes, bytes.length);
}

for (const cacheBytes of [0, undefined]) {
  Deno.test(`a burst reads the file once, in joined reads, with cacheBytes ${cacheBytes}`, async () => {
    const { network, remote, keys, file, dict } = await open({ cacheBytes });
    const random = new Random(1);
    const asked = Array.from({ length: 4000 }, () => random.pick(keys));
    const values = await Promise.all(asked.map((key) => remote.get(key)));
    assertEquals(values.map(String), asked.map((key) => String(dict.get(key))));
    assert(network.bytes <= 1.02 * file.length, `${network.bytes} bytes`);
    assert(network.reads.length <= 40, `${network.reads.length} reads`);
  });
}

Deno.test("no more than 32 reads are open, however far apart their pages lie", async () => {
  const { network, remote, keys } = await open();
  const found = await remote.getMany(keys.filter((_, i) => i % 300 === 299));
  assert(found.every(Boolean) && network.reads.length > 64);
  assertEquals(network.mostOpen, 32);
});

Deno.test("getMany of very many keys keeps few waiting, and rereads little with no cache", async () => {
  const { network, remote, keys, file, dict } = await open({ cacheBytes: 0 });
  const asked = keys.map((_, i) => keys[i * 7919 % keys.length]);
  const { store } = driverOf(remote)!;
  const get = store.get.bind(store);
  let tried = 0;
  store.get = (...key) => (tried++, get(...key));
  const found = remote.getMany(asked);
  assert(tried < keys.length / 10, `${tried} lookups began before any read`);
  assertEquals((await found).map((value) => value![0]), asked.map((key) => dict.get(key)![0]));
  assert(network.bytes <= 2.5 * file.length, `${network.bytes} bytes`);
  assert(network.trips <= 16, `${network.trips} round trips`);
});

Deno.test("a query that comes while its page is being read waits for that read", async () => {
  const { network, remote, keys } = await open();
  const first = remote.has(keys[FAR]);
  while (network.reads.length === 0) await null;
  assertEquals([await remote.has(keys[FAR]), await first, network.reads.length], [true, true, 1]);
});

Deno.test("an abort leaves a shared read open, and the last abort closes it", async () => {
  const { network, remote, keys } = await open();
  const start = (key: string) => {
    const controller = new AbortController();
    const result = remote.withSignal(controller.signal).has(key).catch((error) => error);
    return { controller, result };
  };
  const [first, second] = [start(keys[FAR]), start(keys[FAR])];
  while (network.reads.length === 0) await null;
  first.controller.abort();
  assertStrictEquals(await first.result, first.controller.signal.reason);
  assertEquals([await second.result, network.reads.length], [true, 1]);

  network.reset().stalls = () => true;
  const both = [start(keys[9000]), start(keys[9000])];
  await turn();
  const closed = both.map((
    { controller },
  ) => (controller.abort(), network.reads[0].signal.aborted));
  assertEquals(closed, [false, true]);
  network.stalls = () => false;
  assertEquals(await remote.has(keys[9000]), true);
});

Deno.test("aborted queries give up their places in the queue", async () => {
  const { network, remote, keys } = await open();
  network.stalls = () => true;
  const controller = new AbortController();
  const burst = remote.withSignal(controller.signal).getMany(
    keys.filter((_, i) => i % 300 === 299),
  );
  await turn();
  network.stalls = () => false;
  controller.abort();
  await assertRejects(() => burst, DOMException);
  assertEquals([await remote.has(keys[FAR]), network.reads.length], [true, 33]);
});

for (const fault of ["stalls", "fails"] as const) {
  Deno.test(`a page that ${fault} fails just the queries that fail on their own`, async () => {
    const { keys, container: { headBytes, pageBytes } } = wide();
    const bad = headBytes + 150 * pageBytes;
    const covers = (start: number, end: number) => start <= bad && bad < end;
    const asked = keys.slice(10_000, 11_500).filter((_, i) => i % 10 === 0);
    const needPage: string[] = [];
    for (const key of asked) {
      const { network, remote } = await open();
      await remote.has(key);
      if (network.reads.some(({ start, end }) => covers(start, end))) needPage.push(key);
    }
    assert(needPage.length > 0 && needPage.length < asked.length / 5);

    const { network, remote } = await open({ timeout: 300 });
    network[fault] = covers;
    const results = await Promise.allSettled(asked.map((key) => remote.has(key)));
    assertEquals(asked.filter((_, i) => results[i].value !== true), needPage);
  });
}

Deno.test("a query that joins a read which then stalls gets a try of its own", async () => {
  const { network, remote, keys } = await open({ timeout: 300 });
  network.stalls = () => network.reads.length === 1;
  const first = assertFails(remote.has(keys[FAR]), "REMOTE", /gave nothing/);
  await turn();
  assertEquals(await remote.has(keys[FAR]), true);
  await first;
});

Deno.test("a page that fails when read ahead does not fail a scan that stops before it", async () => {
  const { network, remote, keys, container: { headBytes, pageBytes } } = await open();
  await Array.fromAsync(remote.keys({ lt: keys[5000] }));
  const last = Math.max(...network.reads.map(({ end }) => end));
  assert(last > headBytes + 75 * pageBytes, "it has read ahead");

  const again = await open();
  again.network.fails = (_, end) => end >= last;
  assertEquals(await Array.fromAsync(again.remote.keys({ lt: keys[5000] })), keys.slice(0, 5000));
});

Deno.test("when the origin is down a burst fails early, and the reader recovers", async () => {
  const { network, remote, keys } = await open();
  network.fails = () => true;
  const asked = keys.filter((_, i) => i > 2000 && i % 20 === 0);
  const results = await Promise.allSettled(asked.map((key) => remote.has(key)));
  assert(results.every(({ reason }) => reason instanceof TriePackError));
  assert(network.reads.length <= 128, `${network.reads.length} reads`);
  network.fails = () => false;
  assert((await remote.getMany(asked)).every(Boolean));
});

Deno.test("whatever is aborted or fails, every other query has the right answer", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = new Random(seed);
    const { network, remote, keys, file } = await open({ cacheBytes: random.pick([0, 1 << 20]) });
    const bad = random.chance(0.5) ? Infinity : file.length / 2 + random.below(100_000);
    network.fails = (start, end) => start <= bad && bad < end;
    await Promise.all(Array.from({ length: 150 }, async () => {
      const index = keys.length / 2 + random.below(2000) - 1000 | 0;
      const limit = random.pick([1, 1, 300]);
      const controller = new AbortController();
      for (let turns = random.below(3); turns > 0; turns--) await turn();
      const scan = remote.withSignal(controller.signal).keys({ gte: keys[index], limit });
      if (random.chance(0.3)) setTimeout(() => controller.abort());
      try {
        assertEquals(await Array.fromAsync(scan), keys.slice(index, index + limit));
      } catch (error) {
        const isNear = Math.abs(index / keys.length - bad / file.length) < 0.04;
        assert(error === controller.signal.reason || isNear && error.code === "REMOTE", error);
      }
    }));
    await turn();
  }
});

Deno.test("tasks run together take one round trip, and give their results in order", async () => {
  for (const cacheBytes of [0, undefined]) {
    const { network, remote, keys } = await open({ cacheBytes });
    await remote.has(keys[0]);
    network.reset();
    const slow = (key: string) => {
      let steps = 0;
      return () => ++steps < 3 ? MORE : has(remote, key)();
    };
    const inner = together([slow(keys[20_000]), has(remote, "absent")]);
    const task = together<unknown>([has(remote, keys[4000]), inner, slow(keys[FAR]), together([])]);
    assertEquals(await driverOf(remote)!.run(task), [true, [true, false], true, []]);
    assert(network.trips <= (cacheBytes === 0 ? 2 : 1) && network.reads.length >= 3);
    const many = together(keys.filter((_, i) => i % 50 === 0).map((key) => has(remote, key)));
    assert((await driverOf(remote)!.run(many)).every((found) => found === true));
  }
});

const HOSTS: [name: string, fault: Fault][] = [
  ["a good server", (good) => good],
  ["retries", (good, { number }) => number % 3 === 2 ? status(503) : good],
  ["redirects", (good, { target }) => target === "/to" ? good : status(307, { location: "/to" })],
];

for (const [name, fault] of HOSTS) {
  Deno.test(`a budget counts the requests that are really made, with ${name}`, async () => {
    const { file, keys } = sample();
    await using server = new MockServer(file, fault);
    const remote = await RemoteDict.open(server.url);
    const before = server.requests.length;
    const budget = new ReadBudget(6);
    let found = 0;
    const task = () => {
      if (budget.isSpent) return "stopped";
      has(remote, keys[4000 + 2000 * found])();
      return ++found < 8 ? MORE : "finished";
    };
    assertEquals(await driverOf(remote)!.run(task, budget), "stopped");
    assertEquals([budget.used, server.requests.length - before], [6, 6]);
    assert(found >= 3);
  });
}

Deno.test("a query with no budget left fails alone, though another wants the same page", async () => {
  const { remote, keys } = await open();
  const poor = driverOf(remote)!.run(has(remote, keys[FAR]), new ReadBudget(0));
  const [error, found] = await Promise.all([poor.catch((error) => error), remote.has(keys[FAR])]);
  assert(error instanceof OutOfReads && found);
});
