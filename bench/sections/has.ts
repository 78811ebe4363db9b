import { KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { runDriver } from "../harness/peers.ts";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, ratio, table } from "../harness/table.ts";
import { geometricMean } from "../harness/timing.ts";
import type { Input, Workbench } from "../harness/workbench.ts";

/**
 * The contenders cannot share a process, and a shared host slows one down by half for seconds at a
 * time. So each has several turns, and gives its quickest.
 */
const TURNS = 3;
const CONTENDERS = ["map", "fst", "marisa", "classic", "dense"] as const;
type Times = Partial<Record<typeof CONTENDERS[number], number>>;

export async function has(bench: Workbench): Promise<string[]> {
  const measured: Times[] = [];
  const rows = await bench.rows(KEY_SETS, async (input) => {
    const times = await hasTimes(bench, input);
    measured.push(times);
    return [cells(times)];
  });
  if (measured.length > 1) rows.push(["_geometric mean_", ...cells(meansOf(measured))]);
  const header = ["Key set", "Map, ns", "fst, ns", "marisa, ns", "Classic, ns", "Dense, ns"]
    .concat("Classic / marisa", "Dense / marisa", "Dense / fst");
  return [table(header, rows)];
}

/** Nanoseconds a lookup for each contender, measured once a run. */
export function hasTimes(bench: Workbench, input: Input): Promise<Times> {
  return bench.once(`${input.name}.has`, async () => {
    // Builds come first, so that the contenders are timed within seconds of one another.
    const builds = await perFormat((format) => bench.keys(input, format));
    const queries = await bench.queries(input);
    const runs = {
      map: () => probe("lookups", "mapHas", { file: input.path, queries }),
      marisa: async () => (await runDriver("marisa", input.path, queries))?.lookupNs,
      fst: async () => (await runDriver("fst", input.path, queries))?.lookupNs,
      dense: () => probe("lookups", "has", { file: builds[1].output, queries }),
      classic: () => probe("lookups", "has", { file: builds[0].output, queries }),
    };
    const times: Times = {};
    for (let turn = 0; turn < TURNS; turn++) {
      for (const contender of CONTENDERS) {
        const time = await runs[contender]();
        if (time !== undefined) times[contender] = Math.min(time, times[contender] ?? time);
      }
    }
    return times;
  });
}

function meansOf(sets: Times[]): Times {
  const means: Times = {};
  for (const contender of CONTENDERS) {
    const times = sets.map((set) => set[contender]);
    if (times.every((time) => time !== undefined)) means[contender] = geometricMean(times);
  }
  return means;
}

function cells(times: Times): Cell[] {
  return [
    ...CONTENDERS.map((contender) => times[contender]),
    ratio(times.classic, times.marisa),
    ratio(times.dense, times.marisa),
    ratio(times.dense, times.fst),
  ].map(figure);
}
