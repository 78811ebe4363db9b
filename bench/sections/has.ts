import { KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { runDriver } from "../harness/peers.ts";
import { probe } from "../harness/probe.ts";
import { type Cell, compared, figure, ratio, table } from "../harness/table.ts";
import { geometricMean } from "../harness/timing.ts";
import type { Input, Workbench } from "../harness/workbench.ts";

// Targets, as ratios to marisa.
const CLASSIC_LIMITS: Record<string, number> = { words10k: 1.5, english: 2.5 };
const DENSE_LIMIT = 1.5;
const DENSE_MEAN_LIMIT = 1;

const CONTENDERS = ["map", "fst", "marisa", "classic", "dense"] as const;
type Times = Partial<Record<typeof CONTENDERS[number], number>>;

export async function has(bench: Workbench): Promise<string[]> {
  const main = KEY_SETS.filter((corpus) => corpus.maxDenseBytes !== undefined);
  const others = KEY_SETS.filter((corpus) => !main.includes(corpus));
  const measured = new Map<string, Times>();
  const row = async (input: Input) => {
    const times = await measure(bench, input);
    measured.set(input.name, times);
    return [cells(times, DENSE_LIMIT, CLASSIC_LIMITS[input.name])];
  };

  const rows = await bench.rows(main, row);
  if (main.every(({ name }) => bench.wants(name))) {
    const means = meansOf(main.map(({ name }) => measured.get(name) ?? {}));
    rows.push(["_geometric mean_", ...cells(means, DENSE_MEAN_LIMIT)]);
  }
  rows.push(...await bench.rows(others, row));

  const header = ["Key set", "Map, ns", "fst, ns", "marisa, ns", "Classic, ns", "Dense, ns"]
    .concat("Classic / marisa", "Target", "Dense / marisa", "Target", "Dense / fst");
  return [table(header, rows)];
}

async function measure(bench: Workbench, input: Input): Promise<Times> {
  // Builds come first, so that the contenders are timed within seconds of one another.
  const builds = await perFormat((format) => bench.keys(input, format));
  const queries = await bench.queries(input);
  return {
    map: await probe("lookups", "mapHas", { file: input.path, queries }),
    fst: (await runDriver("fst", input.path, queries))?.lookupNs,
    marisa: (await runDriver("marisa", input.path, queries))?.lookupNs,
    dense: await probe("lookups", "has", { file: builds[1].output, queries }),
    classic: await probe("lookups", "has", { file: builds[0].output, queries }),
  };
}

/** A mean over fewer sets would be another figure, so one missing set leaves it out. */
function meansOf(sets: Times[]): Times {
  const means: Times = {};
  for (const contender of CONTENDERS) {
    const times = sets.map((set) => set[contender]);
    if (times.every((time) => time !== undefined)) means[contender] = geometricMean(times);
  }
  return means;
}

function cells(times: Times, denseLimit: number, classicLimit?: number): Cell[] {
  return [
    ...CONTENDERS.map((contender) => figure(times[contender])),
    ...compared(times.classic, times.marisa, classicLimit),
    ...compared(times.dense, times.marisa, denseLimit),
    figure(ratio(times.dense, times.fst)),
  ];
}
