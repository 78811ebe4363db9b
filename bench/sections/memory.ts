import { deno, ifPresent, ROOT, run } from "../harness/system.ts";
import { atMost, figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const LIMITS_MB: Record<string, number> = { polish: 1000, bcd: 600 };

/** The command runs with V8's default heap settings, and GNU time reads its peak from the kernel. */
export async function memory(bench: Workbench): Promise<string[]> {
  const report = bench.file("time.txt");
  const rows = await bench.rows(Object.keys(LIMITS_MB), async ({ name, kind, path }) => {
    const ran = await ifPresent(run([
      ...["/usr/bin/time", "--format", "%M %e", "--output", report],
      ...deno("run", "-A", `${ROOT}cli.ts`, "encode", path, "-o", bench.file("memory.trp")),
      ...["--format", "dense", "--from", kind === "keys" ? "lines" : "json"],
    ]));
    if (ran === undefined) return [[]];
    const [kibibytes, seconds] = (await Deno.readTextFile(report)).split(" ").map(Number);
    const megabytes = kibibytes * 1024 / 1e6;
    const input = (await Deno.stat(path)).size / 1e6;
    return [[figure(input), figure(seconds), whole(megabytes), atMost(megabytes, LIMITS_MB[name])]];
  });
  return [table(["Corpus", "Input, MB", "Time, s", "Peak memory, MB", "Target"], rows)];
}
