import type { Route } from "./call.ts";
import { fuzzy } from "./routes/fuzzy.ts";
import { get } from "./routes/get.ts";
import { search } from "./routes/search.ts";

export function routeAt(path: string): Route | undefined {
  switch (path) {
    case "/get":
      return get;
    case "/search":
      return search;
    case "/fuzzy":
      return fuzzy;
    case "/info":
      return ({ reader }) => () => JSON.stringify(reader.source.store.info);
  }
}
