// Package names by their downloads, beside the plain dictionary of the same counts.

import { Dict, encode } from "../../core/mod.ts";
import { RemoteSuggester } from "../../edge/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { CountingSource, type Traffic } from "../../tests/support/counting_source.ts";
import { Random } from "../../tests/support/random.ts";
import { NPM } from "../harness/corpora.ts";
import { timeLoops } from "../harness/timing.ts";
import { drawPrefixes, drawTypos } from "./suggest_queries.ts";

export const DOWNLOADS = `${NPM}/download-counts/counts.json`;

const NAMES = 20_000;
const QUERIES = 1000;
const REMOTE_QUERIES = 40;
const TYPO_QUERIES = 10;
const NO_TYPOS = { typos: 0 } as const;

interface Files {
  plain: string;
  ranked: string;
}

/** Writes one of the two files, and returns its size. */
export function build({ kind, output }: { kind: keyof Files; output: string }): number {
  const counts: Record<string, number> = JSON.parse(Deno.readTextFileSync(DOWNLOADS));
  function* items(): Generator<{ text: string; weight: number }> {
    for (const text in counts) yield { text, weight: counts[text] };
  }
  const file = kind === "plain"
    ? encode(counts, { format: "dense" })
    : encodeSuggestions(items(), { fold: false, words: false });
  Deno.writeFileSync(output, file);
  return file.length;
}

function drawNames(dict: Dict): string[] {
  const random = new Random(1);
  return Array.from({ length: NAMES }, () => dict.at(random.below(dict.size))![0]);
}

/** For each length of prefix: nanoseconds for its best 10, and for a `get` of a random name. */
export function queries(files: Files): { suggest: number; get: number }[] {
  const dict = Dict.open(Deno.readFileSync(files.plain));
  const packages = Suggester.open(Deno.readFileSync(files.ranked));
  const names = drawNames(dict);
  return drawPrefixes(names, QUERIES).map((prefixes) => {
    const { get, suggest } = timeLoops(QUERIES, {
      get() {
        let hits = 0;
        for (const name of names) if (dict.get(name) !== undefined) hits++;
        return hits * QUERIES / NAMES;
      },
      suggest() {
        let hits = 0;
        for (const prefix of prefixes) if (packages.suggest(prefix, NO_TYPOS).length > 0) hits++;
        return hits;
      },
    });
    return { get: get * QUERIES / NAMES, suggest };
  });
}

export interface RemoteCosts {
  opening: Traffic;
  /** The first query after opening: for each length of prefix, and for 1 and 2 typos. */
  prefixes: Traffic[][];
  typos: Traffic[][];
}

export async function remote(files: Files): Promise<RemoteCosts> {
  const file = Deno.readFileSync(files.ranked);
  const local = Suggester.open(file);
  const source = new CountingSource(file);
  const costsOf = async (queries: string[], typos: 0 | 1 | 2): Promise<Traffic[]> => {
    const costs: Traffic[] = [];
    for (const query of new Set(queries)) {
      const packages = await RemoteSuggester.open(source);
      source.take();
      const found = await packages.suggest(query, { typos });
      if (JSON.stringify(found) !== JSON.stringify(local.suggest(query, { typos }))) {
        throw new Error(`Cannot count the reads for ${query}: its answer is wrong`);
      }
      costs.push(source.take());
    }
    return costs;
  };

  await RemoteSuggester.open(source);
  const costs: RemoteCosts = { opening: source.take(), prefixes: [], typos: [] };
  const drawn = drawPrefixes(drawNames(Dict.open(Deno.readFileSync(files.plain))), REMOTE_QUERIES);
  // The two queries with the most matches, which a draw would leave out.
  drawn[0].push("", "@");
  for (const prefixes of drawn) costs.prefixes.push(await costsOf(prefixes, 0));
  for (const typos of [1, 2] as const) {
    costs.typos.push(await costsOf(drawTypos(drawn.at(-1)!, TYPO_QUERIES, typos), typos));
  }
  return costs;
}
