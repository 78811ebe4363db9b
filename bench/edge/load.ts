// Requests a second under wrk, beside a server that looks nothing up. Both get the same requests.

import { writeLines } from "../harness/lines.ts";
import { deno, ifPresent, ROOT, runText } from "../harness/system.ts";
import { type Cell, figure, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import { startServer } from "./servers.ts";
import type { Subject } from "./subjects.ts";

const CONNECTIONS = 32;
const ROUND_SECONDS = 1;
const ROUNDS = 3;

export const LOAD_HEADER = ["Corpus", "Fixed answer, req/s", "/get, req/s", "× fixed answer"];

/** Goes round the paths in the file named by its argument. */
const WRK_SCRIPT = `
local requests, at = {}, 0
function init(args)
  for path in io.lines(args[1]) do requests[#requests + 1] = wrk.format(nil, path) end
end
function request()
  at = at % #requests + 1
  return requests[at]
end`;

export async function measureLoad(bench: Workbench, subject: Subject): Promise<Cell[]> {
  const [script, paths] = [bench.file("load.lua"), bench.file("load.paths")];
  Deno.writeTextFileSync(script, WRK_SCRIPT);
  writeLines(paths, subject.queries.map((query) => `/get?key=${encodeURIComponent(query)}`));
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
      const load = ["-t1", `-c${CONNECTIONS}`, `-d${ROUND_SECONDS}s`, "-s", script];
      const report = await ifPresent(runText(["wrk", ...load, origin, "--", paths]));
      if (report === undefined) return [subject.name];
      if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Cannot measure load:\n${report}`);
      rates.push(Number(report.match(/Requests\/sec:\s*(\S+)/)![1]));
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
