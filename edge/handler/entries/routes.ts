// The routes of a dictionary or a JSON document.

import { run, type Store, type Task } from "../../../core/internal.ts";
import { type JsonReader, openReader } from "../../../json/internal.ts";
import type { Answer } from "../answer.ts";
import { type Call, fixedRoute, type Route, type Routes } from "../call.ts";
import { fuzzy } from "./fuzzy.ts";
import { get } from "./get.ts";
import { search } from "./search.ts";

type EntryRoute = (call: Call, reader: JsonReader) => Task<Answer | undefined>;

export function entryRoutes(store: Store): Routes {
  // Opened by the first request, since that may take a read, and a Worker can make none before.
  let reader: JsonReader | undefined;
  const withReader = (route: EntryRoute): Route => (call) =>
    route(call, reader ??= run(openReader(store, call.work.maxBytes, call.work.maxSteps)));
  return {
    byPath: new Map([
      ["/get", withReader(get)],
      ["/search", withReader(search)],
      ["/fuzzy", withReader(fuzzy)],
      ["/info", fixedRoute(store.info)],
    ]),
    summary: "/get?key=, /search?prefix=&limit=&after=, /fuzzy?q=&distance=&limit= and /info",
  };
}
