import type { Searcher } from "../../suggest/handle.ts";
import type { Route } from "./call.ts";
import { fuzzy } from "./routes/fuzzy.ts";
import { get } from "./routes/get.ts";
import { search } from "./routes/search.ts";
import { suggestWith } from "./routes/suggest.ts";

export interface Routes {
  readonly byPath: ReadonlyMap<string, Route>;
  /** For a request that finds none of them. */
  readonly summary: string;
}

/** A file of suggestions has routes of its own, since its keys and values are not the user's. */
export function routesOf(searcher: Searcher | undefined): Routes {
  const info: Route = ({ reader }) => () => JSON.stringify(reader.source.store.info);
  if (searcher) {
    return {
      byPath: new Map([["/suggest", suggestWith(searcher)], ["/info", info]]),
      summary: "/suggest?q=&limit= and /info",
    };
  }
  return {
    byPath: new Map([["/get", get], ["/search", search], ["/fuzzy", fuzzy], ["/info", info]]),
    summary: "/get?key=, /search?prefix=&limit=&after=, /fuzzy?q=&distance=&limit= and /info",
  };
}
