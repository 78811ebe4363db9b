// Requests, bytes and memory of lookups. Being counts, load does not move them.

import { type Cell, figure, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import { checkAnswer, Network, type Traffic } from "./network.ts";
import type { Getter, Subject } from "./subjects.ts";

/** The task exposes it. */
declare const gc: () => void;

const FIRST_KEYS = 200;
const LATER_KEYS = 2000;
const CACHES: [name: string, bytes: number][] = [["32 MiB", 32 << 20], ["256 KiB", 256 << 10]];

export const FIRST_HEADER = [
  ...["Corpus", "File, MB", "Read by", "Requests, median", "Requests, worst"],
  ...["KB, median", "KB, worst"],
];
export const LATER_HEADER = [
  ...["Corpus", "Cache", "Requests, median", "Requests, mean", "Requests, worst"],
  "KB, mean",
];
export const MEMORY_HEADER = ["Corpus", "Cache", "Fixed, KiB", "Cached pages, KiB"];

/** One reader of a subject, and what it has asked of the server. */
class Client {
  remote: Getter<Promise<unknown>> | undefined;
  readonly #subject: Subject;
  readonly #network: Network = new Network();

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  async open(url: string, cacheBytes?: number): Promise<this> {
    this.remote = await this.#subject.open(url, { cacheBytes, fetch: this.#network.fetch });
    return this;
  }

  /** Checks one answer, and gives the traffic since the last. */
  async ask(query: string): Promise<Traffic> {
    const { name, local } = this.#subject;
    checkAnswer(`${query} in ${name}`, await this.remote!.get(query), local.get(query));
    return this.#network.take();
  }
}

/** A subject's rows of the three tables. */
export async function measureRanges(
  subject: Subject,
  origin: string,
): Promise<Record<"first" | "later" | "memory", Cell[][]>> {
  const { name, queries } = subject;
  const url = `${origin}/${name}.trp`;
  const byRanges: Traffic[] = [];
  const byParts: Traffic[] = [];
  const seconds: Traffic[] = [];
  for (let i = 0; i < FIRST_KEYS; i++) {
    const client = await new Client(subject).open(url);
    byRanges.push(await client.ask(queries[i]));
    seconds.push(await client.ask(queries[FIRST_KEYS + i]));
    const split = await new Client(subject).open(`${origin}/${name}/index.json`);
    byParts.push(await split.ask(queries[i]));
  }
  const first = Object.entries({ ranges: byRanges, split: byParts }).map(([way, traffic]) => [
    ...[name, figure(subject.bytes / 1e6), way],
    ...spread(traffic.map(({ requests }) => requests)),
    ...spread(traffic.map(({ bytes }) => bytes / 1000)),
  ]);

  const uncached = await askAll(subject, url, 0);
  const later = [[name, "cold", ...laterCells(seconds)]];
  const memory: Cell[][] = [];
  for (const [cache, bytes] of CACHES) {
    const { traffic, buffers } = await askAll(subject, url, bytes);
    later.push([name, cache, ...laterCells(traffic)]);
    const kibibytes = [uncached.buffers, buffers - uncached.buffers].map((bytes) => bytes / 1024);
    memory.push([name, cache, ...kibibytes.map(whole)]);
  }
  later.push([name, "none", ...laterCells(uncached.traffic)]);
  return { first, later, memory };
}

/** The traffic of each lookup but the first, and the bytes freed by dropping the reader. */
async function askAll(
  subject: Subject,
  url: string,
  cacheBytes: number,
): Promise<{ traffic: Traffic[]; buffers: number }> {
  const client = await new Client(subject).open(url, cacheBytes);
  const traffic: Traffic[] = [];
  for (const query of subject.queries.slice(0, LATER_KEYS)) traffic.push(await client.ask(query));
  const before = await bufferBytes();
  client.remote = undefined;
  return { traffic: traffic.slice(1), buffers: before - await bufferBytes() };
}

/** Buffers are freed some time after the collection that finds them dead, so this makes several. */
async function bufferBytes(): Promise<number> {
  for (let round = 0; round < 4; round++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    gc();
  }
  return Deno.memoryUsage().external;
}

function spread(values: number[]): Cell[] {
  return [whole(median(values)), whole(Math.max(...values))];
}

function laterCells(traffic: Traffic[]): Cell[] {
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  const requests = traffic.map(({ requests }) => requests);
  return [
    String(median(requests)),
    mean(requests).toFixed(2),
    whole(Math.max(...requests)),
    mean(traffic.map(({ bytes }) => bytes / 1000)).toFixed(1),
  ];
}
