// Package names by their downloads, beside the plain dictionary of the same counts.

import { Dict, encode } from "../../core/mod.ts";
import { RemoteSuggester } from "../../edge/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { CountingSource, type Traffic } from "../../tests/support/counting_source.ts";
import { Random } from "../../tests/support/random.ts";
import { NPM } from "../harness/corpora.ts";
import { timeLoops } from "../harness/timing.ts";
import { drawPrefixes } from "./suggest_queries.ts";

export const DOWNLOADS = `${NPM}/download-counts/counts.json`;

const NAMES = 20_000;
const QUERIES = 1000;
const REMOTE_QUERIES = 40;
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

/** What opening costs, and for each length of prefix what each first query after it costs. */
export async function remote(files: Files): Promise<{ opening: Traffic; queries: Traffic[][] }> {
  const file = Deno.readFileSync(files.ranked);
  const local = Suggester.open(file);
  const prefixes = drawPrefixes(
    drawNames(Dict.open(Deno.readFileSync(files.plain))),
    REMOTE_QUERIES,
  );
  // The two queries with the most matches, which a draw would leave out.
  prefixes[0].push("", "@");
  const source = new CountingSource(file);
  await RemoteSuggester.open(source);
  const opening = source.take();
  const queries = prefixes.map((): Traffic[] => []);
  for (const [length, some] of prefixes.entries()) {
    for (const prefix of new Set(some)) {
      const packages = await RemoteSuggester.open(source);
      source.take();
      const found = await packages.suggest(prefix, NO_TYPOS);
      if (JSON.stringify(found) !== JSON.stringify(local.suggest(prefix, NO_TYPOS))) {
        throw new Error(`Cannot count the reads for ${prefix}: its answer is wrong`);
      }
      queries[length].push(source.take());
    }
  }
  return { opening, queries };
}
