// Requests a second under wrk, beside a server that looks nothing up. Both get the same requests.

import { deno, ROOT } from "../harness/system.ts";
import { type Cell, figure, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import { startServer } from "./servers.ts";
import type { Subject } from "./subjects.ts";
import { rateUnder } from "./wrk.ts";

const CONNECTIONS = 32;
const ROUND_SECONDS = 1;
const ROUNDS = 3;

export const LOAD_HEADER = ["Corpus", "Fixed answer, req/s", "/get, req/s", "× fixed answer"];

export async function measureLoad(bench: Workbench, subject: Subject): Promise<Cell[]> {
  const paths = subject.queries.map((query) => `/get?key=${encodeURIComponent(query)}`);
  const load = { connections: CONNECTIONS, seconds: ROUND_SECONDS, paths };
  const contender = deno("run", "--quiet", "-A", `${ROOT}bench/edge/contender.ts`);
  const start = (kind: string) =>
    startServer((port) => [...contender, `${port}`, kind, subject.path]);
  await using fixed = await start("fixed");
  await using ours = await start("handler");

  // They take turns, so that drift in the machine's speed meets them alike.
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const rates: number[] = [];
    for (const { origin } of [fixed, ours]) {
      const rate = await rateUnder(origin, load, bench.file("load"));
      if (rate === undefined) return [subject.name];
      rates.push(rate);
    }
    const isWarmUp = round === 0;
    if (!isWarmUp) rounds.push(rates);
  }
  return [
    subject.name,
    ...[0, 1].map((side) => whole(median(rounds.map((rates) => rates[side])))),
    figure(median(rounds.map(([fixed, ours]) => ours / fixed))),
  ];
}
