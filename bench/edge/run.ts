// deno task bench:edge [--only CORPUS,...] [--write]
//
// Reading by byte ranges and by parts against nginx, and the handler under wrk, all on loopback.

import { parseArgs } from "node:util";
import { writeBlocks } from "../harness/page.ts";
import { describeMachine } from "../harness/system.ts";
import { type Cell, table } from "../harness/table.ts";
import { Workbench } from "../harness/workbench.ts";
import { BURST_HEADER, measureBurst, measureTrips, TRIPS_HEADER } from "./latency.ts";
import { LOAD_HEADER, measureLoad } from "./load.ts";
import { FIRST_HEADER, LATER_HEADER, measureRanges, MEMORY_HEADER } from "./ranges.ts";
import { startNginx } from "./servers.ts";
import { makeSubject, SUBJECTS } from "./subjects.ts";

const { values } = parseArgs({
  args: Deno.args,
  options: { only: { type: "string" }, write: { type: "boolean" } },
});
const only = values.only?.split(",");
if (only?.some((name) => !SUBJECTS.includes(name))) {
  throw new Error(`Cannot use --only ${only}: choose from ${SUBJECTS.join(", ")}`);
}
if (only && values.write) throw new Error("Cannot write the page: --only would leave rows out");

using bench = new Workbench();
await using nginx = await startNginx(bench.file(""));
const [first, later, memory, trips, burst, load]: Cell[][][] = [[], [], [], [], [], []];
for (const name of only ?? SUBJECTS) {
  const subject = await makeSubject(bench, name);
  const rows = subject && nginx && await measureRanges(subject, nginx.origin);
  first.push(...rows?.first ?? [[name]]);
  later.push(...rows?.later ?? [[name]]);
  memory.push(...rows?.memory ?? [[name]]);
  if (subject?.isWords) {
    trips.push(...nginx ? await measureTrips(subject, nginx.origin) : [[name]]);
    burst.push(...nginx ? await measureBurst(subject, nginx.origin) : [[name]]);
  } else load.push(subject ? await measureLoad(bench, subject) : [name]);
}

const blocks = {
  "edge-first": table(FIRST_HEADER, first),
  "edge-later": table(LATER_HEADER, later),
  "edge-memory": table(MEMORY_HEADER, memory),
  "edge-trips": table(TRIPS_HEADER, trips),
  "edge-burst": table(BURST_HEADER, burst),
  "edge-load": table(LOAD_HEADER, load),
};
console.log(describeMachine());
for (const [name, block] of Object.entries(blocks)) console.log(`\n## ${name}\n\n${block}`);
if (values.write) await writeBlocks(blocks);
