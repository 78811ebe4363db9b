import { probe } from "../harness/probe.ts";
import type { Steps } from "../harness/records.ts";
import { figure, table } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";
import type { FirstRecords } from "../probes/cold_start.ts";

const RECORDS = 100;
/** Each process asks for other records. */
const PROCESSES = 9;

/** The first records in a fresh process, beside the faster of RX's two forms. RX has no checksums. */
export async function cold(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["bcd"], async (input) => {
    const { output: file } = await bench.document(input, "dense");
    const output = bench.file(`${input.name}.rx`);
    const drawn = await probe("records", "prepareRx", {
      source: input.path,
      output,
      count: RECORDS * PROCESSES,
    });
    if (!drawn) return [[]];
    const rx = (form: "text" | "binary") => (paths: Steps[]) =>
      probe("cold_start", "rxRecords", { file: output, paths, form });
    const ours = (verify: boolean | "lazy") => (paths: Steps[]) =>
      probe("cold_start", "triepackRecords", { file, paths, verify });
    const readers = Object.entries({
      "RX, text": rx("text"),
      "RX, binary": rx("binary"),
      "Dense": ours(true),
      'Dense, `verify: "lazy"`': ours("lazy"),
      "Dense, `verify: false`": ours(false),
    });
    const runs = readers.map((): FirstRecords[] => []);
    for (let i = 0; i < PROCESSES; i++) {
      for (const [r, [name, read]] of readers.entries()) {
        runs[r].push(await read(drawn.slice(i * RECORDS, (i + 1) * RECORDS)));
        if (runs[r][i].answers !== runs[0][i].answers) {
          throw new Error(`Cannot time ${name}: the answers differ`);
        }
      }
    }
    const [first, all] = (["firstMs", "allMs"] as const).map((time) =>
      runs.map((each) => median(each.map((run) => run[time])))
    );
    const beside = (
      times: number[],
      r: number,
    ): number[] => [times[r], times[r] / Math.min(times[0], times[1])];
    return readers.map((
      [name],
      r,
    ) => [name, ...[...beside(first, r), ...beside(all, r)].map(figure)]);
  });
  const header = [
    "Document",
    "Reader",
    "First record, ms",
    "Over RX",
    `First ${RECORDS}, ms`,
    "Over RX",
  ];
  return [table(header, rows)];
}
