import { describe, type Store, type Task } from "../../core/internal.ts";
import type { Dict } from "../../core/mod.ts";
import type { JsonDocument } from "../../json/mod.ts";
import { searcherOf } from "../../suggest/handle.ts";
import type { Suggester } from "../../suggest/suggester.ts";
import { readerOf } from "../../table/internal.ts";
import type { Table } from "../../table/mod.ts";
import { type Driver, driverOf } from "../driver.ts";
import type { RemoteDict } from "../remote_dict.ts";
import type { RemoteJsonDocument } from "../remote_document.ts";
import type { RemoteSuggester } from "../remote_suggester.ts";
import type { RemoteTable } from "../remote_table.ts";
import type { Answer } from "./answer.ts";
import type { Routes } from "./call.ts";
import { entryRoutes } from "./entries/routes.ts";
import { type HandlerOptions, settingsOf } from "./options.ts";
import { Params } from "./params.ts";
import { Replies } from "./replies.ts";
import { Scheduler } from "./scheduler.ts";
import { suggestionRoutes } from "./suggestions.ts";
import { tableRoutes } from "./tables.ts";
import { readBudgetFor, Work } from "./work.ts";

/**
 * Makes a `fetch` handler that answers queries with JSON. Every file has `/info`. A dictionary or a
 * document has `/get?key=`, `/search?prefix=` and `/fuzzy?q=`; a table has `/rows?where=`,
 * `/count?where=` and `/get?key=`; and suggestions have `/suggest?q=`.
 *
 * A cheap request is answered at once. The handler returns a promise when a page of a remote file
 * has to be read, and for a costly request, which it runs in slices so that others get in between.
 *
 * @example
 * ```ts
 * import { Dict, encode } from "@trp/triepack";
 * import { createHandler } from "@trp/triepack/edge";
 * import { assertEquals } from "@std/assert";
 *
 * const handler = createHandler(Dict.open(encode({ York: 141_685 })), { basePath: "/towns" });
 * const response = await handler(new Request("http://localhost/towns/get?key=York"));
 * assertEquals(await response.json(), { key: "York", value: 141_685 });
 * ```
 */
export function createHandler(
  file:
    | Dict
    | JsonDocument
    // deno-lint-ignore no-explicit-any -- a table takes and gives its row type, so no other fits all
    | Table<any>
    | Suggester
    | RemoteDict
    | RemoteJsonDocument
    // deno-lint-ignore no-explicit-any
    | RemoteTable<any>
    | RemoteSuggester,
  options: HandlerOptions = {},
): (request: Request) => Response | Promise<Response> {
  const driver = driverOf(file);
  if (driver === undefined) {
    throw new TypeError(
      `Cannot serve ${describe(file)}: expected an open Dict, JsonDocument, Table or Suggester, ` +
        "or the remote form of one",
    );
  }
  return handlerOn(driver, routesOf(file, driver.store), options);
}

function routesOf(file: object, store: Store): Routes {
  const [table, searcher] = [readerOf(file), searcherOf(file)];
  if (table) return tableRoutes(table);
  return searcher ? suggestionRoutes(store, searcher) : entryRoutes(store);
}

/** The handler of a file that no public object has opened. */
export function handlerOn(
  driver: Driver,
  { byPath, summary }: Routes,
  options: HandlerOptions,
): (request: Request) => Response | Promise<Response> {
  const settings = settingsOf(options);
  const { basePath, maxLimit, maxWork } = settings;
  const replies = new Replies(driver.store, settings);
  const scheduler = new Scheduler(settings.maxQueue);

  return (request) => {
    const { url, method } = request;
    const end = indexOrEnd(url, "#");
    const queryAt = Math.min(indexOrEnd(url, "?"), end);
    const pathAt = url.indexOf("/", url.indexOf("//") + 2);
    const route = url.startsWith(basePath, pathAt) &&
      byPath.get(url.slice(pathAt + basePath.length, queryAt));
    if (!route) return replies.refuse(request, 404, `No such route; there are ${summary}`);
    if (method !== "GET" && method !== "HEAD") return replies.otherMethod(request);
    try {
      const params = new Params(url.slice(queryAt + 1, end));
      const reads = readBudgetFor(maxWork);
      const answer = scheduler.run(request, () => {
        const work = new Work(maxWork, reads);
        // A route is called within the task, since it may read as it starts.
        let task: Task<Answer | undefined> | undefined;
        return driver.start(
          work.meter(() => (task ??= route({ params, work, maxLimit }))()),
          reads,
          () => request.signal,
        );
      });
      if (!(answer instanceof Promise)) return replies.answer(request, answer);
      return answer.then(
        (answer) => replies.answer(request, answer),
        (error) => replies.fail(request, error),
      );
    } catch (error) {
      return replies.fail(request, error);
    }
  };
}

function indexOrEnd(text: string, character: string): number {
  const index = text.indexOf(character);
  return index < 0 ? text.length : index;
}
