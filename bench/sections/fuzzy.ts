import { perFormat } from "../harness/formats.ts";
import { CSPELL } from "../harness/peers.ts";
import { probe } from "../harness/probe.ts";
import { exists } from "../harness/system.ts";
import { compared, figure, NONE, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const MAX_DENSE_OVER_CSPELL = 1 / 3;
const HARD_GLOB = { glob: "*a*a*a*a*a*a*b", length: 100_000 };

export async function fuzzy(bench: Workbench): Promise<string[]> {
  const rows = await bench.rows(["english"], async (input) => {
    await perFormat((format) => bench.keys(input, format));
    const queries = await bench.queries(input);
    const job = { file: input.path, queries };
    const peer = await exists(CSPELL) ? await probe("fuzzy", "cspell", job) : undefined;
    const older = peer && await probe("fuzzy", "cspellOlder", job);
    const ours = await perFormat(async (format) => {
      const { output } = await bench.keys(input, format);
      const { found, ms } = await probe("fuzzy", "triepack", { file: output, queries });
      const limit = format === "dense" ? MAX_DENSE_OVER_CSPELL : undefined;
      return [format, figure(found), figure(ms), ...compared(ms, peer?.ms, limit)];
    });
    return [
      ["cspell `ITrie`", figure(peer?.found), figure(peer?.ms), NONE, NONE],
      ["cspell `Trie`", figure(older?.found), figure(older?.ms), ...compared(older?.ms, peer?.ms)],
      ...ours,
    ];
  });
  const globMs = await probe("fuzzy", "hardGlob", HARD_GLOB);
  return [
    table(["Key set", "Reader", "Words found", "Query, ms", "Over `ITrie`", "Target"], rows),
    `The glob \`${HARD_GLOB.glob}\` rejects a key of ${whole(HARD_GLOB.length)} \`a\`s in ` +
    `${figure(globMs)} ms.`,
  ];
}
