import { exists } from "@std/fs/exists";
import { Dict } from "../../mod.ts";
import { NPM } from "../harness/corpora.ts";
import {
  BUILD_COLUMNS,
  buildCells,
  buildUrls,
  checkFile,
  encodeByCommand,
} from "../harness/large_builds.ts";
import { type Cell, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const OBJECTS: Record<string, string> = {
  downloads: `${NPM}/download-counts/counts.json`,
  repos: `${NPM}/all-the-package-repos/data/packages.json`,
};

export const LARGE_INPUTS: string[] = ["urls10m", ...Object.keys(OBJECTS)];

/** Inputs of hundreds of megabytes. Each file is validated, and compared with its input. */
export async function large(bench: Workbench): Promise<string[]> {
  const rows: Cell[][] = [];
  if (bench.wants("urls10m")) {
    rows.push(["urls10m", ...buildCells((await buildUrls(bench, 10_000_000)).build)]);
  }
  for (const [name, input] of Object.entries(OBJECTS).filter(([name]) => bench.wants(name))) {
    const output = bench.file(`${name}.large.trp`);
    const build = await exists(input) ? await encodeByCommand(input, "json", output) : undefined;
    if (build) await checkFile(output, () => compareMembers(input, output));
    rows.push([name, ...buildCells(build)]);
  }
  return [table(["Input", ...BUILD_COLUMNS], rows)];
}

/** Both objects hold only scalars, and so are stored as plain dictionaries. */
function compareMembers(input: string, output: string): void {
  const members = JSON.parse(Deno.readTextFileSync(input));
  const dict = Dict.open(Deno.readFileSync(output));
  for (const [name, value] of dict) {
    if (members[name] !== value) throw new Error(`Cannot read ${input} back: ${name} differs`);
  }
  if (dict.size !== Object.keys(members).length) {
    throw new Error(`Cannot read ${input} back: the file has only ${dict.size} of its members`);
  }
}
