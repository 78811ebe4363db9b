// How requests share one handler: slices, lanes, the queue, and clients that leave.

import { assert, assertEquals, assertInstanceOf, assertMatch } from "@std/assert";
import { MORE, run } from "../../core/internal.ts";
import { Dict } from "../../core/mod.ts";
import { Lane } from "../../edge/handler/lane.ts";
import { PAUSED, Scheduler } from "../../edge/handler/scheduler.ts";
import { readBudgetFor, Work } from "../../edge/handler/work.ts";
import { createHandler, RemoteDict } from "../../edge/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { client, useClock } from "./client.ts";
import { networkOf, sourceOf, wide } from "./support.ts";

const numbers = (length: number) => Array.from({ length }, (_, i) => i);
const DATA = { cheap: 1, medium: numbers(2000), large: numbers(30_000) };
const FILE = encodeJson(DATA, { format: "dense" });
const DICT = Dict.open(FILE);

const requestFor = (path: string, init?: RequestInit) =>
  new Request(`http://localhost${path}`, init);

/** Work of so many slices, which notes in `log` each one that it runs. */
const sliced = (slices: number, log: unknown[] = [], name?: unknown) => () => {
  let left = slices;
  return () => (log.push(name), --left > 0 ? PAUSED : name);
};

Deno.test("a cheap request is answered at once, and its signal is never read", async () => {
  const handler = createHandler(DICT);
  const large = numbers(16).map(() => handler(requestFor("/get?key=large")));
  const request = Object.defineProperty(requestFor("/get?key=cheap"), "signal", {
    get: () => assert(false, "the signal was read"),
  });
  assertInstanceOf(handler(request), Response);
  for (const response of large) assertEquals((await (await response).json()).value, DATA.large);
});

Deno.test("a request of a few slices does not queue behind large ones", async () => {
  using _ = useClock();
  const { send } = client(DICT);
  const finished: string[] = [];
  const ask = (key: string) => send(`/get?key=${key}`).then(() => finished.push(key));
  const large = numbers(12).map(() => ask("large"));
  await Promise.race(large);
  await ask("medium");
  assert(finished.length <= 5, `${finished}`);
  await Promise.all(large);
});

Deno.test("slices take turns with no clock and no setImmediate, as on Workers", async () => {
  const [{ setImmediate }, dateNow] = [globalThis as never, Date.now];
  Object.assign(globalThis, { setImmediate: undefined });
  using _ = useClock();
  Date.now = () => 0;
  try {
    let turns = 0;
    const timer = setInterval(() => turns++);
    const { json } = client(DICT);
    const answers = await Promise.all(numbers(6).map(() => json("/get?key=large")));
    clearInterval(timer);
    assertEquals(answers.map(({ value }) => value), numbers(6).map(() => DATA.large));
    assert(turns > 10, `${turns} turns`);
  } finally {
    Object.assign(globalThis, { setImmediate });
    Date.now = dateNow;
  }
});

Deno.test("slow steps end every slice early, but for the first", () => {
  let steps = 0;
  using _ = useClock(() => steps / 10);
  const task = new Work(1e6, readBudgetFor(1e6)).meter(() => (steps++, MORE));
  assertEquals(numbers(3).map(() => (run(task), steps)), [512, 544, 576]);
});

Deno.test("at most 12 costly requests are under way, and 4 of them long", async () => {
  const scheduler = new Scheduler(Infinity);
  const random = new Random(1);
  // A request that starts over makes a new attempt, and the old one is never run again.
  const log: { attempt: object; done: number }[] = [];
  const results = await Promise.all(
    numbers(60).map((name) => {
      const slices = 1 + random.below(40);
      return scheduler.run(requestFor("/"), () => {
        const attempt = {};
        let done = 0;
        return () => (log.push({ attempt, done: ++done }), done < slices ? PAUSED : name);
      });
    }),
  );
  assertEquals(results, numbers(60));
  const mostAtOnce = (from: number) => {
    const counted = log.filter(({ done }) => done >= from).map(({ attempt }) => attempt);
    const spans = [...new Set(counted)].map((it) => [counted.indexOf(it), counted.lastIndexOf(it)]);
    return Math.max(...spans.map(([at]) => spans.filter(([a, b]) => a <= at && at <= b).length));
  };
  assert(mostAtOnce(2) >= 8 && mostAtOnce(2) <= 12, `${mostAtOnce(2)}`);
  assertEquals(mostAtOnce(18), 4);
});

Deno.test("past the queue a costly request is a 503 with Retry-After, until there is room", async () => {
  using _ = useClock();
  const { send, json } = client(DICT, { maxQueue: 2, cors: true });
  const burst = numbers(13).map(() => send("/get?key=medium"));
  assertEquals(await json("/get?key=cheap"), { key: "cheap", value: 1 });
  const responses = await Promise.all(burst);
  assertEquals(responses.map(({ status }) => status), numbers(13).map((i) => i < 10 ? 200 : 503));
  const { headers } = responses[12];
  assertEquals([headers.get("retry-after"), headers.get("cache-control")], ["1", "no-store"]);
  assertMatch(headers.get("access-control-expose-headers")!, /retry-after/);
  assertMatch((await responses[12].json()).error, /too many costly requests/);
  assertEquals((await responses[9].json()).value, DATA.medium);
  assertEquals((await send("/get?key=medium")).status, 200);
});

Deno.test("a request that fails gives up its place", async () => {
  const { send } = client(DICT, { maxQueue: 0, maxWork: 1500 });
  for (const _ of numbers(20)) assertEquals((await send("/get?key=medium")).status, 400);
});

Deno.test("a client that leaves, running or waiting, gets no further slice", async () => {
  const scheduler = new Scheduler(Infinity);
  const controller = new AbortController();
  const log: number[] = [];
  const leaving = numbers(20).map((name) =>
    Promise.resolve(scheduler.run(requestFor("/", controller), sliced(Infinity, log, name)))
      .catch(({ status }) => status)
  );
  while (log.length < 300) await new Promise((go) => setTimeout(go));
  controller.abort();
  const slices = log.length;
  assertEquals(await Promise.all(leaving), numbers(20).map(() => 499));
  assertEquals(await scheduler.run(requestFor("/"), sliced(40, [], "done")), "done");
  assertEquals(log.length, slices);
});

Deno.test("a client that leaves stops the reads of a remote file", async () => {
  const readsOf = async (signal?: AbortSignal) => {
    const network = networkOf(wide().file);
    const { send } = client(await RemoteDict.open(network), { maxWork: 1e7, maxLimit: 1e5 });
    const { status } = await send("/search?limit=100000", { signal });
    return { status, bytes: network.bytes };
  };
  const [left, stayed] = [await readsOf(AbortSignal.abort()), await readsOf()];
  assertEquals([left.status, stayed.status], [499, 200]);
  assert(left.bytes < stayed.bytes / 4, `${left.bytes} of ${stayed.bytes} bytes`);
});

Deno.test("a client that leaves closes a read that hangs, unless another waits for it", async () => {
  const network = networkOf(wide().file);
  const { send } = client(await RemoteDict.open(network, { timeout: Infinity }));
  network.reset();
  network.stalls = () => true;
  const clients = [new AbortController(), new AbortController()];
  const responses = clients.map(({ signal }) => send("/get?key=mmmmm", { signal }));
  await new Promise((go) => setTimeout(go));
  for (const [i, controller] of clients.entries()) {
    assertEquals(network.reads.map(({ signal }) => signal.aborted), [false]);
    controller.abort();
    assertEquals((await responses[i]).status, 499);
  }
  assert(network.reads[0].signal.aborted);
  assertEquals((await send("/get?key=mmmmm", clients[0])).status, 499);
  assertEquals(network.reads.length, 1, "one that has left already starts no read");
});

Deno.test("a remote query keeps its pages from one slice to the next", async () => {
  const source = sourceOf(wide().file);
  const { json } = client(await RemoteDict.open(source, { cacheBytes: 0 }));
  source.reads.length = 0;
  assertEquals(
    await json("/search?limit=1000"),
    await client(wide().dict).json("/search?limit=1000"),
  );
  assertEquals(new Set(source.reads.map(({ start }) => start)).size, source.reads.length);
});

Deno.test("the place of a request that died unseen lapses, and a live one's does not", () => {
  const dateNow = Date.now;
  let now = 0;
  Date.now = () => now;
  const lane = new Lane(2, 1);
  const tickets = [lane.join(), lane.join(), lane.join()];
  const [live, , waiting] = tickets;
  const after = (ms: number) => {
    now += ms;
    live.renew();
    waiting.renew();
    return waiting.hasPlace;
  };
  try {
    assertEquals([after(0), after(1500), after(1500)], [false, false, true]);
    tickets.push(lane.join());
    assertEquals([live.hasPlace, tickets[3].hasPlace], [true, false]);
  } finally {
    Date.now = dateNow;
    for (const ticket of tickets) ticket.leave();
  }
});
