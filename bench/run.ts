// deno task bench [SECTION...] [--only CORPUS,...] [--write]
//
// Prints each figure beside its peer from the same run. A missing corpus or peer is skipped; only a
// wrong answer or a crash fails the task.

import { parseArgs } from "@std/cli/parse-args";
import { CHART, drawChart } from "./chart.ts";
import { CORPORA } from "./harness/corpora.ts";
import { writeBlocks, writeFormatted } from "./harness/page.ts";
import { describePackages } from "./harness/peers.ts";
import { describeMachine } from "./harness/system.ts";
import { Workbench } from "./harness/workbench.ts";
import { build } from "./sections/build.ts";
import { bundles } from "./sections/bundles.ts";
import { cold } from "./sections/cold.ts";
import { floor } from "./sections/floor.ts";
import { fuzzy } from "./sections/fuzzy.ts";
import { get } from "./sections/get.ts";
import { has } from "./sections/has.ts";
import { huge } from "./sections/huge.ts";
import { imports } from "./sections/imports.ts";
import { large, LARGE_INPUTS } from "./sections/large.ts";
import { leaves } from "./sections/leaves.ts";
import { members } from "./sections/members.ts";
import { memory } from "./sections/memory.ts";
import { open } from "./sections/open.ts";
import { order } from "./sections/order.ts";
import { ranking } from "./sections/ranking.ts";
import { records } from "./sections/records.ts";
import { RANDOM_SHAPES, scaling } from "./sections/scaling.ts";
import { search } from "./sections/search.ts";
import { sizes } from "./sections/sizes.ts";
import { spelling } from "./sections/spelling.ts";
import { startup } from "./sections/startup.ts";
import { suggestions } from "./sections/suggestions.ts";
import { tables, tableSizes, tableStream } from "./sections/tables.ts";

/** Each gives blocks of Markdown, which go between the markers of its name in the docs. */
const SECTIONS: Record<string, (bench: Workbench) => Promise<string[]>> = {
  sizes,
  has,
  get,
  floor,
  records,
  cold,
  members,
  leaves,
  open,
  imports,
  order,
  fuzzy,
  "table-sizes": tableSizes,
  tables,
  "table-stream": tableStream,
  suggestions,
  search,
  ranking,
  spelling,
  build,
  memory,
  scaling,
  large,
  huge,
  startup,
  bundles,
};
/** This one takes minutes and 10 GB of disk, so it runs only when it is named. */
const BY_DEFAULT = Object.keys(SECTIONS).filter((name) => name !== "huge");
const INPUTS = [...CORPORA.map(({ name }) => name), ...RANDOM_SHAPES, ...LARGE_INPUTS]
  .concat("urls100m", "ip", "ideographs", "places", "sparse", "rows10m", "spelling");

const USAGE = `Usage: deno task bench [SECTION...] [--only CORPUS,...] [--write]

Sections: ${Object.keys(SECTIONS).join(", ")}
Corpora:  ${INPUTS.join(", ")}
--write replaces the tables of those sections in docs/benchmarks.md, and with has, the chart.`;

async function main(args: string[]): Promise<void> {
  const values = parseArgs(args, {
    boolean: ["write", "help"],
    string: ["only"],
    collect: ["only"],
    unknown(word: string, flag?: string): void {
      if (flag !== undefined) {
        throw new Error(`Cannot run: there is no flag ${word}

${USAGE}`);
      }
    },
  });
  if (values.help) return console.log(USAGE);
  const only = values.only.length > 0 ? values.only.join().split(",") : undefined;
  const names = values._.length > 0 ? values._.map(String) : BY_DEFAULT;
  checkNames("section", names, Object.keys(SECTIONS));
  checkNames("corpus", only ?? [], INPUTS);
  if (only && values.write) throw new Error("Cannot write the page: --only would leave rows out");

  const start = performance.now();
  using bench = new Workbench(only);
  const machine = `${describeMachine()}\n\n${await describePackages()}`;
  console.log(machine);
  for (const name of names) {
    const block = (await SECTIONS[name](bench)).filter(Boolean).join("\n\n");
    if (block) console.log(`\n## ${name}\n\n${block}`);
    if (!values.write) continue;
    await writeBlocks({ machine, [name]: block });
    const chart = name === "has" ? await drawChart(bench) : undefined;
    if (chart) await writeFormatted(CHART, chart);
  }

  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(`\nDone in ${seconds} s.`);
}

function checkNames(kind: string, names: string[], known: string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new Error(`Cannot run: there is no ${kind} "${unknown}"; choose from ${known.join(", ")}`);
}

try {
  await main(Deno.args);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exitCode = 1;
}
