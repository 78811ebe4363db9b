// Requests, bytes and memory of lookups by byte ranges. Being counts, load does not move them.

import { basename } from "node:path";
import { atMost, type Cell, figure, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Getter, Subject } from "./subjects.ts";

/** The task exposes it. */
declare const gc: () => void;

const FIRST_KEYS = 500;
const MAX_FIRST_REQUESTS = 4;
const MAX_FIRST_KB = 400;
const MAX_MEDIAN_REQUESTS = 2;
const CACHES: [name: string, bytes: number][] = [["32 MiB", 32 << 20], ["256 KiB", 256 << 10]];

export const FIRST_HEADER = [
  ...["Corpus", "File, MB", "Requests, median", "Requests, worst", "Target"],
  ...["KB, median", "KB, worst", "Target"],
];
export const LATER_HEADER = [
  ...["Corpus", "Cache", "Requests, median", "Target", "Requests, mean", "Requests, worst"],
  "KB, mean",
];
export const MEMORY_HEADER = ["Corpus", "Cache", "Fixed, KiB", "Cached pages, KiB", "Target"];

interface Traffic {
  requests: number;
  bytes: number;
}

/** One reader of a subject, and what it has asked of the server. */
class Client {
  remote: Getter<Promise<unknown>> | undefined;
  readonly #subject: Subject;
  #traffic: Traffic = { requests: 0, bytes: 0 };

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  async open(origin: string, cacheBytes?: number): Promise<this> {
    this.remote = await this.#subject.open(`${origin}/${basename(this.#subject.path)}`, {
      cacheBytes,
      fetch: async (url, init) => {
        const response = await fetch(url, init);
        this.#traffic.requests++;
        this.#traffic.bytes += Number(response.headers.get("content-length"));
        return response;
      },
    });
    return this;
  }

  /** Checks one answer, and gives the traffic since the last. */
  async ask(query: string): Promise<Traffic> {
    const value = await this.remote!.get(query);
    if (value === undefined || value !== this.#subject.local.get(query)) {
      throw new Error(`Cannot measure ${this.#subject.name}: the answer for ${query} is wrong`);
    }
    const traffic = this.#traffic;
    this.#traffic = { requests: 0, bytes: 0 };
    return traffic;
  }
}

/** A subject's rows of the three tables. */
export async function measureRanges(
  subject: Subject,
  origin: string,
): Promise<Record<"first" | "later" | "memory", Cell[][]>> {
  const { name, queries } = subject;
  const firsts: Traffic[] = [];
  const seconds: Traffic[] = [];
  for (let i = 0; i < FIRST_KEYS; i++) {
    const client = await new Client(subject).open(origin);
    firsts.push(await client.ask(queries[i]));
    seconds.push(await client.ask(queries[FIRST_KEYS + i]));
  }
  const requests = firsts.map((traffic) => traffic.requests);
  const kilobytes = firsts.map((traffic) => traffic.bytes / 1000);
  const first = [[
    name,
    figure(Deno.statSync(subject.path).size / 1e6),
    ...spread(requests, MAX_FIRST_REQUESTS),
    ...spread(kilobytes, MAX_FIRST_KB),
  ]];

  const uncached = await askAll(subject, origin, 0);
  const later = [[name, "cold", ...laterCells(seconds, MAX_MEDIAN_REQUESTS)]];
  const memory: Cell[][] = [];
  for (const [cache, bytes] of CACHES) {
    const { traffic, buffers } = await askAll(subject, origin, bytes);
    const kibibytes = (buffers - uncached.buffers) / 1024;
    later.push([name, cache, ...laterCells(traffic, MAX_MEDIAN_REQUESTS)]);
    const fixed = whole(uncached.buffers / 1024);
    memory.push([name, cache, fixed, whole(kibibytes), atMost(kibibytes, bytes / 1024)]);
  }
  later.push([name, "none", ...laterCells(uncached.traffic)]);
  return { first, later, memory };
}

/** The traffic of each lookup but the first, and the bytes freed by dropping the reader. */
async function askAll(
  subject: Subject,
  origin: string,
  cacheBytes: number,
): Promise<{ traffic: Traffic[]; buffers: number }> {
  const client = await new Client(subject).open(origin, cacheBytes);
  const traffic: Traffic[] = [];
  for (const query of subject.queries) traffic.push(await client.ask(query));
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

function spread(values: number[], limit: number): Cell[] {
  const worst = Math.max(...values);
  return [whole(median(values)), whole(worst), atMost(worst, limit)];
}

function laterCells(traffic: Traffic[], limit?: number): Cell[] {
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  const requests = traffic.map(({ requests }) => requests);
  return [
    String(median(requests)),
    atMost(median(requests), limit),
    mean(requests).toFixed(2),
    whole(Math.max(...requests)),
    mean(traffic.map(({ bytes }) => bytes / 1000)).toFixed(1),
  ];
}
