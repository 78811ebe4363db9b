// Round trips and time with a delay added to each request.

import type { Dict } from "../../core/mod.ts";
import { RemoteDict } from "../../edge/mod.ts";
import { type Cell, figure, whole } from "../harness/table.ts";
import { checkAnswer, Network, type Traffic } from "./network.ts";
import type { Subject } from "./subjects.ts";

const DELAY_MS = 50;
/** How many of a subject's keys each kind of query is tried with. */
const SAMPLES = 5;
const BURST = 4000;

type Query = (dict: Dict | RemoteDict, key: string) => unknown;

const QUERIES: Readonly<Record<string, Query>> = {
  "get": (dict, key) => dict.get(key),
  "1,000 entries": (dict, key) => Array.fromAsync(dict.entries({ gte: key, limit: 1000 })),
  "fuzzy, distance 1": (dict, key) => dict.fuzzy(key, { distance: 1 }),
};

export const TRIPS_HEADER = [
  "Corpus",
  "Query",
  "Reader",
  "Round trips",
  "Worst",
  "Requests",
  "MB",
  "ms",
];
export const BURST_HEADER = ["Corpus", "Reader", "Requests", "Most open", "× file", "ms"];

/** A row for each query and reader. Every figure but the worst is a mean over fresh readers. */
export async function measureTrips(subject: Subject, origin: string): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  for (const [name, query] of Object.entries(QUERIES)) {
    for (const [reader, url] of readersOf(subject, origin)) {
      const run = async (key: string): Promise<Traffic & { ms: number }> => {
        const network = new Network(DELAY_MS);
        const remote = await RemoteDict.open(url, { fetch: network.fetch });
        const expected = await query(subject.local as Dict, key);
        return await timed(network, `${name} of ${key}`, () => query(remote, key), expected);
      };
      const runs: Awaited<ReturnType<typeof run>>[] = [];
      for (const key of subject.queries.slice(0, SAMPLES)) runs.push(await run(key));
      const mean = (field: keyof typeof runs[0]): number =>
        runs.reduce((sum, run) => sum + run[field], 0) / runs.length;
      rows.push([
        ...[subject.name, name, reader, mean("trips").toFixed(1)],
        whole(Math.max(...runs.map(({ trips }) => trips))),
        ...[mean("requests").toFixed(1), figure(mean("bytes") / 1e6), whole(mean("ms"))],
      ]);
    }
  }
  return rows;
}

/** A row for each reader, when it is asked for many keys at once. */
export async function measureBurst(subject: Subject, origin: string): Promise<Cell[][]> {
  const keys = subject.queries.slice(0, BURST);
  const expected = keys.map((key) => subject.local.get(key));
  const rows: Cell[][] = [];
  for (const [reader, url] of readersOf(subject, origin)) {
    const network = new Network(DELAY_MS);
    let [open, mostOpen] = [0, 0];
    const fetch = (url: string, init: RequestInit): Promise<Response> => {
      mostOpen = Math.max(mostOpen, ++open);
      return network.fetch(url, init).finally(() => open--);
    };
    const remote = await RemoteDict.open(url, { fetch, timeout: Infinity });
    const burst = (): Promise<unknown> => Promise.all(keys.map((key) => remote.get(key)));
    const { requests, bytes, ms } = await timed(network, "a burst", burst, expected);
    const share = figure(bytes / subject.bytes);
    rows.push([subject.name, reader, whole(requests), whole(mostOpen), share, whole(ms)]);
  }
  return rows;
}

/** The two ways to read a subject, and the URL of each. */
function readersOf(subject: Subject, origin: string): [name: string, url: string][] {
  return [
    ["ranges", `${origin}/${subject.name}.trp`],
    ["split", `${origin}/${subject.name}/index.json`],
  ];
}

async function timed(
  network: Network,
  what: string,
  work: () => unknown,
  expected: unknown,
): Promise<Traffic & { ms: number }> {
  network.take();
  const start = performance.now();
  const answer = await work();
  const ms = performance.now() - start;
  checkAnswer(what, answer, expected);
  return { ...network.take(), ms };
}
