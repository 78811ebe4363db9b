// How long a cheap lookup takes from `trp serve` while other clients ask it for large pages.

import { type Cell, figure } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import { type Runtime, RUNTIMES, startServe } from "./servers.ts";
import type { Subject } from "./subjects.ts";
import { rateUnder } from "./wrk.ts";

const CLIENTS = 16;
const SECONDS = 8;
/** The lookups start once the other clients have, and at this interval whatever their answers do. */
const HEAD_START_MS = 1000;
const LOOKUP_EVERY_MS = 20;
const WARM_UP_ROUNDS = 5;
const ROUNDS = 9;
/** A page of whole records, as large as the default caps allow. */
const LARGE_PAGE = "/search?in=api&limit=1000";

export const FAIRNESS_HEADER = [
  "Server",
  "Page alone, ms",
  "Lookup alone, ms",
  "Beside pages, ms",
  "99th percentile",
  "× page",
  "Pages/s",
];

/** A row for each runtime. The subject is the MDN data. */
export async function measureFairness(bench: Workbench, subject: Subject): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  for (const runtime of RUNTIMES) rows.push([runtime, ...await measure(bench, subject, runtime)]);
  return rows;
}

async function measure(bench: Workbench, subject: Subject, runtime: Runtime): Promise<Cell[]> {
  await using server = await startServe(bench, runtime, subject.path);
  if (server === undefined) return [];
  const { origin } = server;
  const lookups = subject.queries.map((query) => `${origin}/get?key=${encodeURIComponent(query)}`);
  const alone = async (urls: string[], warmUp: number): Promise<number> => {
    const times: number[] = [];
    for (const url of urls) times.push(await timeOf(url));
    return median(times.slice(warmUp));
  };
  const pages = new Array(WARM_UP_ROUNDS + ROUNDS).fill(origin + LARGE_PAGE);
  const page = await alone(pages, WARM_UP_ROUNDS);
  const lookup = await alone(lookups, lookups.length / 2);

  // On a schedule, since a client that waited for each answer would ask least when they are slowest.
  const count = (SECONDS * 1000 - 2 * HEAD_START_MS) / LOOKUP_EVERY_MS;
  const load = { connections: CLIENTS, seconds: SECONDS, paths: [LARGE_PAGE] };
  const [rate, ...times] = await Promise.all([
    rateUnder(origin, load, bench.file("fairness")),
    ...lookups.slice(0, count).map(async (url, i) => {
      await new Promise((start) => setTimeout(start, HEAD_START_MS + i * LOOKUP_EVERY_MS));
      return await timeOf(url);
    }),
  ]);
  if (rate === undefined) return [];
  const slow = times.toSorted((a, b) => a - b)[Math.floor(0.99 * times.length)];
  return [page, lookup, median(times), slow, median(times) / page, rate].map(figure);
}

async function timeOf(url: string): Promise<number> {
  const start = performance.now();
  const response = await fetch(url);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`Cannot time ${url}: its status is ${response.status}`);
  return performance.now() - start;
}
