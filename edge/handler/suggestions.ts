// The routes of a file of suggestions, whose stored keys and values are not the user's.

import { END, MORE, type Store } from "../../core/internal.ts";
import { matchJson, type Searcher, type SearchKind } from "../../suggest/handle.ts";
import type { SuggestOptions } from "../../suggest/types.ts";
import { fixedRoute, limitOf, type Route, type Routes } from "./call.ts";
import type { Params } from "./params.ts";
import { BadRequest } from "./refusals.ts";

const DEFAULT_LIMIT = 10;

export function suggestionRoutes(store: Store, searcher: Searcher): Routes {
  return {
    byPath: new Map([["/suggest", suggestWith(searcher)], ["/info", fixedRoute(store.info)]]),
    summary: "/suggest?q=&limit=&typos=, /suggest?q=&search=1, /suggest?q=&correct=1 and /info",
  };
}

/** The best suggestions for a query. The best are found first, so any number of them is an answer. */
function suggestWith(searcher: Searcher): Route {
  return (call) => {
    const { params, work } = call;
    const { answer } = work;
    const options = { limit: limitOf(call, DEFAULT_LIMIT), typos: typosOf(params) };
    const { scan } = searcher(kindOf(params), params.text("q"), options, work.maxHeld);
    const list = () => answer.asList("entries");
    return work.orPartial(() => {
      const match = scan();
      if (match === MORE) return MORE;
      if (match === END) return list();
      answer.hasStoppedEarly = !answer.add(matchJson(match), match.json);
      return answer.hasStoppedEarly ? list() : MORE;
    }, list);
  };
}

function kindOf(params: Params): SearchKind {
  const [correct, search] = [params.flag("correct"), params.flag("search")];
  if (correct && search) throw new BadRequest("Cannot use correct with search: choose one");
  return correct ? "correct" : search ? "search" : "suggest";
}

function typosOf(params: Params): SuggestOptions["typos"] {
  const typos = params.optional("typos") || undefined;
  if (typos === undefined || typos === "auto") return typos;
  if (typos === "0" || typos === "1" || typos === "2") return +typos as 0 | 1 | 2;
  throw new BadRequest("Cannot use typos: expected auto, 0, 1 or 2");
}
