// The README's chart: the size of a file against the time to find a key in it.

import { KEY_SETS } from "./harness/corpora.ts";
import { drawScatter } from "./harness/scatter.ts";
import { ROOT } from "./harness/system.ts";
import { whole } from "./harness/table.ts";
import { geometricMean } from "./harness/timing.ts";
import type { Input, Workbench } from "./harness/workbench.ts";
import { hasTimes } from "./sections/has.ts";

export const CHART = `${ROOT}docs/size-and-speed.svg`;

const LABELS = {
  dense: "TriePack dense",
  classic: "TriePack classic",
  fst: "fst (Rust)",
  marisa: "marisa-trie (C++)",
};
type Contender = keyof typeof LABELS;

/** The chart as SVG, from the figures of this run, or `undefined` if a peer is not installed. */
export async function drawChart(bench: Workbench): Promise<string | undefined> {
  const inputs = await bench.installed(KEY_SETS);
  const points = [];
  for (const contender of Object.keys(LABELS) as Contender[]) {
    const shares: number[] = [];
    const times: number[] = [];
    for (const input of inputs) {
      const bytes = await sizeOf(bench, input, contender);
      const time = (await hasTimes(bench, input))[contender];
      if (bytes === undefined || time === undefined) return undefined;
      shares.push(100 * bytes / (await Deno.stat(input.path)).size);
      times.push(time);
    }
    const [x, y] = [geometricMean(shares), geometricMean(times)];
    const note = `${whole(x)}%, ${whole(y)} ns`;
    points.push({ label: LABELS[contender], note, x, y, isEmphasized: contender === "dense" });
  }
  return inputs.length === 0 ? undefined : drawScatter({
    title: `Size and lookup time: geometric means over ${inputs.length} key sets`,
    xLabel: "File size, % of the plain text (left is smaller)",
    yLabel: "Lookup, ns (lower is faster)",
    points,
  });
}

async function sizeOf(
  bench: Workbench,
  input: Input,
  contender: Contender,
): Promise<number | undefined> {
  const isOurs = contender === "dense" || contender === "classic";
  return (await (isOurs ? bench.keys(input, contender) : bench.peer(input, contender)))?.bytes;
}
