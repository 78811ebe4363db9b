// deno task bench:edge [--only CORPUS,...] [--write]
//
// Reading by byte ranges and by parts against nginx, and the handler under load, all on loopback.

import { parseArgs } from "@std/cli/parse-args";
import { writeBlocks } from "../harness/page.ts";
import { describeMachine } from "../harness/system.ts";
import { type Cell, table } from "../harness/table.ts";
import { Workbench } from "../harness/workbench.ts";
import { CAPS_HEADER, measureCaps } from "./caps.ts";
import { FAIRNESS_HEADER, measureFairness } from "./fairness.ts";
import { BURST_HEADER, measureBurst, measureTrips, TRIPS_HEADER } from "./latency.ts";
import { LOAD_HEADER, measureLoad } from "./load.ts";
import { FIRST_HEADER, LATER_HEADER, measureRanges, MEMORY_HEADER } from "./ranges.ts";
import { startNginx } from "./servers.ts";
import { makeSubject, SUBJECTS } from "./subjects.ts";
import { measureTables, TABLES_HEADER } from "./tables.ts";

/** Stands for the files on which the handler's caps are measured. */
const OUTSIZED = "outsized";
const NAMES = [...SUBJECTS, OUTSIZED, "places"];

const flags = parseArgs(Deno.args, {
  string: ["only"],
  boolean: ["write"],
  unknown(word) {
    throw new Error(`Cannot use ${word}: expected --only or --write`);
  },
});
const names = flags.only?.split(",") ?? NAMES;
if (names.some((name) => !NAMES.includes(name))) {
  throw new Error(`Cannot use --only ${names}: choose from ${NAMES.join(", ")}`);
}
if (flags.only && flags.write) {
  throw new Error("Cannot write the page: --only would leave rows out");
}

using bench = new Workbench();
await using nginx = await startNginx(bench.file(""));
const [first, later, memory, trips, burst, load, fairness]: Cell[][][] = [
  [],
  [],
  [],
  [],
  [],
  [],
  [],
];
for (const name of names.filter((name) => SUBJECTS.includes(name))) {
  const subject = await makeSubject(bench, name);
  const rows = subject && nginx && await measureRanges(subject, nginx.origin);
  first.push(...rows?.first ?? [[name]]);
  later.push(...rows?.later ?? [[name]]);
  memory.push(...rows?.memory ?? [[name]]);
  if (subject?.isWords) {
    trips.push(...nginx ? await measureTrips(subject, nginx.origin) : [[name]]);
    burst.push(...nginx ? await measureBurst(subject, nginx.origin) : [[name]]);
  } else load.push(subject ? await measureLoad(bench, subject) : [name]);
  if (name === "bcd") fairness.push(...subject ? await measureFairness(bench, subject) : [[name]]);
}
const caps = names.includes(OUTSIZED) ? await measureCaps(bench) : [];
const tables = names.includes("places") ? await measureTables(bench, nginx?.origin) : [];

const blocks = {
  "edge-first": table(FIRST_HEADER, first),
  "edge-later": table(LATER_HEADER, later),
  "edge-memory": table(MEMORY_HEADER, memory),
  "edge-trips": table(TRIPS_HEADER, trips),
  "edge-burst": table(BURST_HEADER, burst),
  "edge-tables": table(TABLES_HEADER, tables),
  "edge-load": table(LOAD_HEADER, load),
  "edge-fairness": table(FAIRNESS_HEADER, fairness),
  "edge-caps": table(CAPS_HEADER, caps),
};
console.log(describeMachine());
for (const [name, block] of Object.entries(blocks)) console.log(`\n## ${name}\n\n${block}`);
if (flags.write) await writeBlocks(blocks);
