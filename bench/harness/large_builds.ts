// Builds through the real command, with its default options and V8's default heap settings.

import { digestOf, writeUrls } from "./url_list.ts";
import { deno, ifPresent, ROOT, run } from "./system.ts";
import { type Cell, figure, whole } from "./table.ts";
import type { Workbench } from "./workbench.ts";

export interface CommandBuild {
  inputBytes: number;
  bytes: number;
  seconds: number;
  /** Of all threads, in the program and in the kernel. */
  cpuSeconds: number;
  peakBytes: number;
}

export const BUILD_COLUMNS = ["Input, MB", "File, MB", "Time, s", "CPU, s", "Peak memory, MB"];

export function buildCells(build: CommandBuild | undefined): Cell[] {
  if (!build) return BUILD_COLUMNS.map(() => undefined);
  const { inputBytes, bytes, seconds, cpuSeconds, peakBytes } = build;
  return [
    ...[inputBytes / 1e6, bytes / 1e6, seconds, cpuSeconds].map(figure),
    whole(peakBytes / 1e6),
  ];
}

/** Runs `trp encode`. GNU time, if there is one, asks the kernel its cost. */
export async function encodeByCommand(
  input: string,
  from: "lines" | "json",
  output: string,
): Promise<CommandBuild | undefined> {
  const report = `${output}.time`;
  const ran = await ifPresent(run([
    ...["/usr/bin/time", "--format", "%M %e %U %S", "--output", report],
    ...deno("run", "-A", `${ROOT}cli.ts`, "encode", input, "-o", output),
    ...["--format", "dense", "--from", from],
  ]));
  if (ran === undefined) return undefined;
  const [kibibytes, seconds, user, system] = Deno.readTextFileSync(report).split(" ").map(Number);
  const [inputBytes, bytes] = [input, output].map((path) => Deno.statSync(path).size);
  return { inputBytes, bytes, seconds, cpuSeconds: user + system, peakBytes: kibibytes * 1024 };
}

/** Has the command validate a file, while `compare` checks it against its input here. */
export async function checkFile(path: string, compare: () => void): Promise<void> {
  const validated = run(deno("run", "-A", `${ROOT}cli.ts`, "validate", path));
  await Promise.all([validated, Promise.resolve().then(compare)]);
}

/** Builds from generated URLs, checks the file, and removes it. The list stays, as `input`. */
export function buildUrls(
  bench: Workbench,
  count: number,
): Promise<{ input: string; build: CommandBuild | undefined }> {
  return bench.once(`urls.${count}.txt`, async (input) => {
    const expected = writeUrls(input, count);
    const output = `${input}.trp`;
    const build = await encodeByCommand(input, "lines", output);
    if (!build) return { input, build };
    await checkFile(output, () => {
      const { keys, sum } = digestOf(output);
      if (keys === expected.keys && sum === expected.sum) return;
      throw new Error(`Cannot read ${count} URLs back: the file's ${keys} keys differ from them`);
    });
    await Deno.remove(output);
    return { input, build };
  });
}
