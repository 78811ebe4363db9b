import { exists } from "@std/fs/exists";
import { probe } from "../harness/probe.ts";
import { type Cell, figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";
import { type FirstAnswer, medianAnswer } from "../probes/suggest_queries.ts";
import { SPELLING } from "../probes/suggest_spelling.ts";

export async function spelling(bench: Workbench): Promise<string[]> {
  if (!bench.wants("spelling")) return [];
  if (!await exists(SPELLING)) return ["Skipped: not installed."];
  const file = bench.file("spelling.trp");
  const bytes = await probe("suggest_spelling", "build", file);
  const ours = await medianAnswer(() => probe("suggest_spelling", "triepackStart", file));
  const peer = await medianAnswer(() => probe("suggest_spelling", "symSpellStart", SPELLING));
  const times = await probe("suggest_spelling", "queries", file);

  const startRow = (name: string, size: number, { ms, memoryBytes }: FirstAnswer): Cell[] => [
    name,
    whole(size),
    figure(ms),
    figure(memoryBytes / 1e6),
  ];
  return [
    table(["spelling", "Bytes read", "First answer, ms", "Memory, MB"], [
      startRow("`Suggester`", bytes, ours),
      startRow("SymSpell", (await Deno.stat(SPELLING)).size, peer),
    ]),
    table(
      ["Results", "Slips made", "`correct`, µs", "SymSpell, µs", "Over SymSpell", "Same first, %"],
      times.map(({ limit, slips, ours, peer, agreement }) => [
        `Best ${limit}`,
        whole(slips),
        ...[1000 * ours, 1000 * peer, ours / peer, 100 * agreement].map(figure),
      ]),
    ),
  ];
}
