// Words in any order, beside MiniSearch: their time on cities, what is found among the titles of
// caniuse, and what a remote reader fetches.

import { RemoteSuggester } from "../../edge/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { CountingSource, type Traffic } from "../../tests/support/counting_source.ts";
import { Random } from "../../tests/support/random.ts";
import { NPM } from "../harness/corpora.ts";
import { type Files, FUZZY, loadPeer, MINISEARCH, PREFIX, readPlaces } from "./suggest_places.ts";
import { drawTypos, timeQueries } from "./suggest_queries.ts";

export const TITLES = `${NPM}/caniuse-db/data.json`;

const QUERIES = 200;
const ROUNDS = 3;
const REMOTE_QUERIES = 100;
const COMMON_WORDS = 6;
const NO_TYPOS = { typos: 0 } as const;

export interface Times {
  name: string;
  /** Milliseconds a query. A set with slips is not timed without typos, since it finds too little. */
  ms: { exact?: number; prefix?: number; auto: number; fuzzy: number };
}

export interface Recall {
  name: string;
  titles: number;
  suggest: number;
  search: number;
  peer: number;
  /** Titles that MiniSearch finds and `search` does not. */
  missed: number;
}

/** The sets of queries without slips, by name. */
function drawSets(): Record<string, string[]> {
  const names = readPlaces().map(({ name }) => name.split(" "));
  const random = new Random(1);
  const pairs = names.filter((words) => words.length === 2);
  const drawn = Array.from({ length: QUERIES }, () => random.pick(pairs));
  const common = [...Map.groupBy(names.flat(), (word) => word.toLowerCase())]
    .sort((a, b) => b[1].length - a[1].length).slice(0, COMMON_WORDS).map(([word]) => word);
  return {
    "Two words, reversed": drawn.map(([first, second]) => `${second} ${first}`),
    "The same, the last one just begun": drawn.map(([[letter], second]) => `${second} ${letter}`),
    "Two common words": common.flatMap((a) =>
      common.filter((b) => b !== a).map((b) => `${a} ${b}`)
    ),
  };
}

export async function times(files: Files): Promise<Times[]> {
  const ours = Suggester.open(Deno.readFileSync(files.ours));
  const peer = await loadPeer(files.peer);
  const lenient = {
    auto: (query: string) => ours.search(query),
    fuzzy: (query: string) => peer.search(query, FUZZY).slice(0, 10),
  };
  const contenders = {
    exact: (query: string) => ours.search(query, NO_TYPOS),
    prefix: (query: string) => peer.search(query, PREFIX).slice(0, 10),
    ...lenient,
  };
  const sets = Object.entries(drawSets());
  const [[, reversed]] = sets;
  timeQueries(reversed, 1, contenders);
  const slipped = timeQueries(drawTypos(reversed, QUERIES, 1), ROUNDS, lenient);
  return [
    ...sets.map(([name, queries]) => ({ name, ms: timeQueries(queries, ROUNDS, contenders) })),
    { name: "Two words, reversed, with a slip", ms: slipped },
  ];
}

/** For each set, the traffic of each query without typos, as the first after opening. */
export async function remote(files: Files): Promise<[string, Traffic[]][]> {
  const file = Deno.readFileSync(files.ours);
  const local = Suggester.open(file);
  const source = new CountingSource(file);
  const sets: [string, Traffic[]][] = [];
  for (const [name, queries] of Object.entries(drawSets())) {
    const costs: Traffic[] = [];
    for (const query of queries.slice(0, REMOTE_QUERIES)) {
      const places = await RemoteSuggester.open(source);
      source.take();
      const found = await places.search(query, NO_TYPOS);
      if (JSON.stringify(found) !== JSON.stringify(local.search(query, NO_TYPOS))) {
        throw new Error(`Cannot count the reads for ${query}: its answer is wrong`);
      }
      costs.push(source.take());
    }
    sets.push([name, costs]);
  }
  return sets;
}

/** How many titles are among the best 10, without typos, for a query made from their own words. */
export async function recall(_: null): Promise<Recall[]> {
  const { default: MiniSearch } = await import(MINISEARCH);
  const features: Record<string, { title: string }> =
    JSON.parse(Deno.readTextFileSync(TITLES)).data;
  const titles = Object.values(features).map(({ title }) => title);
  const ours = Suggester.open(encodeSuggestions(titles.map((text) => ({ text }))));
  const peer = new MiniSearch({ fields: ["text"], storeFields: ["text"] });
  peer.addAll(titles.map((text, id) => ({ id, text })));

  const count = (name: string, least: number, change: (words: string[]) => string[]): Recall => {
    const chosen = titles.filter((title) => title.split(" ").length >= least);
    const foundBy = (ask: (query: string) => { text: string }[]): Set<string> =>
      new Set(
        chosen.filter((title) =>
          ask(change(title.split(" ")).join(" ")).slice(0, 10).some(({ text }) => text === title)
        ),
      );
    const search = foundBy((query) => ours.search(query, NO_TYPOS));
    const theirs = foundBy((query) => peer.search(query, { prefix: true, combineWith: "AND" }));
    return {
      name,
      titles: chosen.length,
      suggest: foundBy((query) => ours.suggest(query, NO_TYPOS)).size,
      search: search.size,
      peer: theirs.size,
      missed: theirs.difference(search).size,
    };
  };
  return [
    count("The first two words swapped", 2, ([first, second, ...rest]) => [second, first, ...rest]),
    count("The second word left out", 3, (words) => words.toSpliced(1, 1)),
  ];
}
