// Lets the layers above run the searches of a `Suggester` or `RemoteSuggester`. It imports none of
// the search itself, so a program that never opens suggestions does not carry that.

import type { Task } from "../core/internal.ts";
import type { Suggestion, SuggestOptions } from "./types.ts";

export type SearchKind = "suggest" | "correct";

export interface Match extends Suggestion {
  /** Its data as the file has it: valid JSON text, in which no number has been rounded. */
  readonly json: string | undefined;
}

export interface Search {
  readonly task: Task<Match[]>;
  /** After any step of the task, and after it throws, this is the start of its result. */
  readonly matches: readonly Match[];
}

export type Searcher = (kind: SearchKind, query: string, options?: SuggestOptions) => Search;

let searchers: WeakMap<object, Searcher> | undefined;

export function attachSearcher(owner: object, searcher: Searcher): void {
  (searchers ??= new WeakMap()).set(owner, searcher);
}

export function searcherOf(owner: object): Searcher | undefined {
  return searchers?.get(owner);
}

/** A suggestion as JSON text, with its data exactly as it was stored. */
export function matchJson({ text, weight, json, distance }: Match): string {
  const data = json === undefined ? "" : `"data":${json},`;
  const number = Object.is(weight, -0) ? "-0" : weight;
  return `{"text":${JSON.stringify(text)},"weight":${number},${data}"distance":${distance}}`;
}
