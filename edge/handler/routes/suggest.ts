import { MORE } from "../../../core/internal.ts";
import { matchJson, type Searcher } from "../../../suggest/handle.ts";
import type { SuggestOptions } from "../../../suggest/types.ts";
import { limitOf, listText, type Route } from "../call.ts";
import { BadRequest, type Params } from "../params.ts";

const DEFAULT_LIMIT = 10;

/** The best suggestions for a query. The best are found first, so any number of them is an answer. */
export function suggestWith(searcher: Searcher): Route {
  return (call) => {
    const { params, work } = call;
    const kind = params.flag("correct") ? "correct" : "suggest";
    const options = { limit: limitOf(call, DEFAULT_LIMIT), typos: typosOf(params) };
    const { task, matches } = searcher(kind, params.text("q"), options);
    const answer = (): string => {
      const entries: string[] = [];
      while (entries.length < matches.length && !work.isFull) {
        entries.push(work.add(matchJson(matches[entries.length])));
      }
      work.hasStoppedEarly ||= entries.length < matches.length;
      return listText(call, entries);
    };
    return work.orPartial(() => task() === MORE ? MORE : answer(), answer);
  };
}

function typosOf(params: Params): SuggestOptions["typos"] {
  const typos = params.optional("typos") || undefined;
  if (typos === undefined || typos === "auto") return typos;
  if (typos === "0" || typos === "1" || typos === "2") return +typos as 0 | 1 | 2;
  throw new BadRequest("Cannot use typos: expected auto, 0, 1 or 2");
}
