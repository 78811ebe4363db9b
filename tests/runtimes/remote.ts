// Asks a file at a URL, in whatever runtime this is run.

import { RemoteDict } from "../../edge/mod.ts";
import { ask, type Query } from "../edge/queries.ts";

export { RemoteDict };

/** The answers of a dictionary, as JSON text. */
export async function answersFrom(dict, queries: Query[]) {
  const answers = [];
  for (const query of queries) answers.push(await ask(dict, query));
  return JSON.stringify(answers);
}

/** With so small a cache, a response that holds the whole file is of no use. */
export async function answersOf(url: string, queries: Query[]) {
  return answersFrom(await RemoteDict.open(url, { cacheBytes: 100_000 }), queries);
}
