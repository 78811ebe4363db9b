// deno task bench:edge [--only CORPUS,...] [--keep FILE] [--write]
//
// Lookups by byte ranges against nginx, and the handler under wrk, all on loopback. The file of ten
// million keys takes minutes to build: --keep names a place to save it, and to reuse it from.

import { parseArgs } from "node:util";
import { writeBlocks } from "../harness/page.ts";
import { describeMachine } from "../harness/system.ts";
import { type Cell, table } from "../harness/table.ts";
import { Workbench } from "../harness/workbench.ts";
import { LOAD_HEADER, measureLoad } from "./load.ts";
import { FIRST_HEADER, LATER_HEADER, measureRanges, MEMORY_HEADER } from "./ranges.ts";
import { startNginx } from "./servers.ts";
import { corpusSubject, RANDOM, randomSubject, type Subject } from "./subjects.ts";

const CORPORA = ["polish", "bcd"];
const INPUTS = [...CORPORA, RANDOM];

const { values } = parseArgs({
  args: Deno.args,
  options: { only: { type: "string" }, keep: { type: "string" }, write: { type: "boolean" } },
});
const only = values.only?.split(",");
if (only?.some((name) => !INPUTS.includes(name))) {
  throw new Error(`Cannot use --only ${only}: choose from ${INPUTS.join(", ")}`);
}
if (only && values.write) throw new Error("Cannot write the page: --only would leave rows out");

using bench = new Workbench(only);
const subjects = new Map<string, Subject>();
await bench.rows(CORPORA, async (input) => {
  subjects.set(input.name, await corpusSubject(bench, input));
  return [];
});
if (bench.wants(RANDOM)) subjects.set(RANDOM, randomSubject(bench, values.keep));

await using nginx = await startNginx(bench.file(""));
const [first, later, memory, load]: Cell[][][] = [[], [], [], []];
for (const name of INPUTS.filter((name) => bench.wants(name))) {
  const subject = subjects.get(name);
  const rows = subject && nginx && await measureRanges(subject, nginx.origin);
  first.push(...rows?.first ?? [[name]]);
  later.push(...rows?.later ?? [[name]]);
  memory.push(...rows?.memory ?? [[name]]);
  load.push(subject ? await measureLoad(bench, subject) : [name]);
}

const blocks = {
  "edge-first": table(FIRST_HEADER, first),
  "edge-later": table(LATER_HEADER, later),
  "edge-memory": table(MEMORY_HEADER, memory),
  "edge-load": table(LOAD_HEADER, load),
};
console.log(describeMachine());
for (const [name, block] of Object.entries(blocks)) console.log(`\n## ${name}\n\n${block}`);
if (values.write) await writeBlocks(blocks);
