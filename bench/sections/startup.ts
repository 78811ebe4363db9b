// Whole processes by the wall clock, taking turns, after runs that fill Deno's code cache.

import { encodeJson } from "../../json/mod.ts";
import { FORMATS } from "../harness/formats.ts";
import { catalog } from "../harness/generated.ts";
import { type Command, deno, ROOT, run } from "../harness/system.ts";
import { figure, table } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";

const WARM_UP_RUNS = 3;
const RUNS = 21;

export async function startup(bench: Workbench): Promise<string[]> {
  const empty = bench.file("empty.js");
  await Deno.writeTextFile(empty, "");
  const bundle = bench.file("trp.js");
  await run(deno("bundle", "--quiet", "--minify", "--output", bundle, "cli.ts"), ROOT);

  const files: string[] = [];
  for (const format of FORMATS) {
    files.push(bench.file(`small.${format}.trp`));
    await Deno.writeFile(files.at(-1)!, encodeJson(catalog(100), { format }));
  }

  // Source needs the project's configuration, so its empty script is given that too.
  const forms = [
    { name: "bundled, as installed", config: "--no-config", script: bundle },
    { name: "from source", config: `--config=${ROOT}deno.json`, script: `${ROOT}cli.ts` },
  ];
  const rows = [];
  for (const { name, config, script } of forms) {
    const [idle, ...times] = await timeCommands([
      deno("run", "-A", config, empty),
      ...files.map((file) => deno("run", "-A", config, script, "get", file, "products[42].name")),
    ]);
    rows.push(
      ...times.map((
        time,
        i,
      ) => [name, FORMATS[i], figure(idle), figure(time), figure(time / idle)]),
    );
  }
  return [
    table(["Command", "Format", "Empty script, ms", "`trp get`, ms", "Over empty"], rows),
  ];
}

async function timeCommands(commands: Command[]): Promise<number[]> {
  const times: number[][] = commands.map(() => []);
  for (let round = -WARM_UP_RUNS; round < RUNS; round++) {
    for (const [i, command] of commands.entries()) {
      const start = performance.now();
      await run(command);
      if (round >= 0) times[i].push(performance.now() - start);
    }
  }
  return times.map(median);
}
