import { perFormat } from "../harness/formats.ts";
import { readLines } from "../harness/lines.ts";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, NONE, table } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Input, Workbench } from "../harness/workbench.ts";
import type { ColdStart } from "../probes/cold_start.ts";

/** Each process asks for another path. */
const PROCESSES = 7;

export async function open(bench: Workbench): Promise<string[]> {
  const header = ["Document", "Reader", "Memory, MB", "Without checksum, ms", "First answer, ms"]
    .concat("Over JSON.parse");
  const documents = ["catalog", "caniuse", "cities", "bcd"];
  return [table(header, await bench.rows(documents, (input) => rows(bench, input)))];
}

async function rows(bench: Workbench, input: Input): Promise<Cell[][]> {
  await perFormat((format) => bench.document(input, format));
  const paths = readLines(await bench.queries(input)).slice(0, PROCESSES);
  const parse = await repeat(
    paths,
    (path) => probe("cold_start", "jsonParse", { file: input.path, path }),
  );

  const ours = await perFormat(async (format) => {
    const { output: file } = await bench.document(input, format);
    const measure = async (verify: boolean) => {
      const result = await repeat(
        paths,
        (path) => probe("cold_start", "triepack", { file, path, verify }),
      );
      if (result.answers === parse.answers) return result;
      throw new Error(
        `Cannot time ${input.name}: got ${result.answers}, expected ${parse.answers}`,
      );
    };
    const { ms, megabytes } = await measure(true);
    const unchecked = await measure(false);
    return [format, ...[megabytes, unchecked.ms, ms, ms / parse.ms].map(figure)];
  });
  return [["JSON.parse", figure(parse.megabytes), NONE, figure(parse.ms), NONE], ...ours];
}

async function repeat(
  paths: string[],
  start: (path: string) => Promise<ColdStart>,
): Promise<{ ms: number; megabytes: number; answers: string }> {
  const runs: ColdStart[] = [];
  for (const path of paths) runs.push(await start(path));
  return {
    ms: median(runs.map(({ ms }) => ms)),
    megabytes: median(runs.map(({ memoryBytes }) => memoryBytes)) / 1e6,
    answers: JSON.stringify(runs.map(({ answer }) => answer)),
  };
}
