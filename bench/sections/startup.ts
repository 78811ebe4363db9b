// Whole processes by the wall clock, taking turns, after runs that fill Deno's code cache.

import { encodeJson } from "../../json/mod.ts";
import { FORMATS } from "../harness/formats.ts";
import { catalog } from "../harness/generated.ts";
import { type Command, deno, ROOT, run } from "../harness/system.ts";
import { compared, figure, NONE, table } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";

const WARM_UP_RUNS = 3;
const RUNS = 21;
const MAX_OVER_EMPTY = 2;

export async function startup(bench: Workbench): Promise<string[]> {
  const empty = bench.file("empty.js");
  await Deno.writeTextFile(empty, "");
  const bundle = bench.file("trp.js");
  await run(deno("bundle", "--quiet", "--minify", "--output", bundle, "cli.ts"), ROOT);

  const commands = new Map([["an empty script", deno("run", "-A", "--no-config", empty)]]);
  for (const format of FORMATS) {
    const file = bench.file(`small.${format}.trp`);
    await Deno.writeFile(file, encodeJson(catalog(100), { format }));
    const get = ["get", file, "products[42].name"];
    commands.set(
      `\`trp get\`, ${format}, bundled`,
      deno("run", "-A", "--no-config", bundle, ...get),
    );
    commands.set(`\`trp get\`, ${format}, from source`, deno("run", "-A", `${ROOT}cli.ts`, ...get));
  }

  const times = await timeCommands([...commands.values()]);
  const rows = [...commands.keys()].map((name, i) => [
    name,
    figure(times[i]),
    ...i === 0 ? [NONE, NONE] : compared(times[i], times[0], MAX_OVER_EMPTY),
  ]);
  return [table(["Process", "Time, ms", "Over empty", "Target"], rows)];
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
