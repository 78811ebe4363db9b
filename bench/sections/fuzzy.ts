import { exists } from "@std/fs/exists";
import { perFormat } from "../harness/formats.ts";
import { CSPELL } from "../harness/peers.ts";
import { probe } from "../harness/probe.ts";
import { figure, NONE, ratio, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const IDEOGRAPH_WORDS = 350_000;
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
      return [format, figure(found), figure(ms), figure(ratio(ms, peer?.ms))];
    });
    return [
      ["cspell `ITrie`", figure(peer?.found), figure(peer?.ms), NONE],
      [
        "cspell `Trie`",
        figure(older?.found),
        figure(older?.ms),
        figure(ratio(older?.ms, peer?.ms)),
      ],
      ...ours,
    ];
  });
  const globMs = await probe("fuzzy", "hardGlob", HARD_GLOB);
  return [
    table(["Key set", "Reader", "Words found", "Query, ms", "Over `ITrie`"], rows),
    ...await ideographs(bench),
    `The glob \`${HARD_GLOB.glob}\` rejects a key of ${whole(HARD_GLOB.length)} \`a\`s in ` +
    `${figure(globMs)} ms.`,
  ];
}

/** Short words over a large alphabet, where far more keys are near a query than in English. */
async function ideographs(bench: Workbench): Promise<string[]> {
  if (!bench.wants("ideographs")) return [];
  const searches = await probe("ideographs", "search", { count: IDEOGRAPH_WORDS });
  const rows = searches.map(({ distance, limit, found, ms }) => [
    whole(distance),
    limit === undefined ? NONE : whole(limit),
    figure(found),
    figure(ms),
  ]);
  return [
    `${
      whole(IDEOGRAPH_WORDS)
    } generated words of 2 to 5 Chinese characters, dense. Each query is ` +
    "one of them.",
    table(["Distance", "Limit", "Words found", "Query, ms"], rows),
  ];
}
