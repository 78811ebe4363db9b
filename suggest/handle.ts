// Lets the layers above run the searches of a `Suggester` or `RemoteSuggester`. It imports none of
// the search itself, so a program that never opens suggestions does not carry that.

import type { Scan, Task } from "../core/internal.ts";
import type { SearchOptions, SearchResult, Suggestion } from "./types.ts";

export type SearchKind = "suggest" | "correct" | "search";

export interface Match extends Omit<Suggestion, "data"> {
  /** Its data, if that has been parsed for this match. Data that items share is checked only once. */
  readonly parsed: unknown;
  /** Its data as the file has it: valid JSON text, in which no number has been rounded. */
  readonly json: string | undefined;
  /** Only the kind `search` gives these. */
  readonly matches: SearchResult["matches"] | undefined;
}

/** One query, to be run in either of two ways but not in both. */
export interface Search {
  /** Gives all the matches at once. */
  readonly task: Task<Match[]>;
  /** Gives them one at a time, the best first. It keeps none, and reads little data ahead. */
  readonly scan: Scan<Match>;
}

/** A search that cannot find its next match within `maxHeld` bytes of text throws `LIMIT`. */
export type Searcher = (
  kind: SearchKind,
  query: string,
  options?: SearchOptions,
  maxHeld?: number,
) => Search;

let searchers: WeakMap<object, Searcher> | undefined;

export function attachSearcher(owner: object, searcher: Searcher): void {
  (searchers ??= new WeakMap()).set(owner, searcher);
}

export function searcherOf(owner: object): Searcher | undefined {
  return searchers?.get(owner);
}

/** A suggestion as JSON text, with its data exactly as it was stored. */
export function matchJson({ text, weight, json, distance, matches }: Match): string {
  const ranges = matches ? `,"matches":${JSON.stringify(matches)}` : "";
  return `{${itemMembers(text, weight, [], json)},"distance":${distance}${ranges}}`;
}

/** The members of an item as JSON text, without the braces. */
export function itemMembers(
  text: string,
  weight: number,
  aliases: readonly string[],
  json: string | undefined,
): string {
  let members = `"text":${JSON.stringify(text)},"weight":${Object.is(weight, -0) ? "-0" : weight}`;
  if (aliases.length > 0) members += `,"aliases":${JSON.stringify(aliases)}`;
  return json === undefined ? members : `${members},"data":${json}`;
}
