import {
  checkCount,
  checkOptions,
  checkText,
  describe,
  misuse,
  run,
  type Task,
} from "../../core/internal.ts";
import type { Dict } from "../../core/mod.ts";
import { type JsonReader, openReader } from "../../json/internal.ts";
import type { JsonDocument } from "../../json/mod.ts";
import { type Searcher, searcherOf } from "../../suggest/handle.ts";
import type { Suggester } from "../../suggest/suggester.ts";
import { type Driver, driverOf } from "../driver.ts";
import type { RemoteDict } from "../remote_dict.ts";
import type { RemoteJsonDocument } from "../remote_document.ts";
import type { RemoteSuggester } from "../remote_suggester.ts";
import type { HandlerOptions } from "../types.ts";
import { checksumText } from "./paging.ts";
import { Params } from "./params.ts";
import { Replies } from "./replies.ts";
import type { Route } from "./call.ts";
import { routesOf } from "./routes.ts";
import { Work } from "./work.ts";

const DEFAULT_MAX_LIMIT = 1000;
const DEFAULT_MAX_WORK = 200_000;

/**
 * Makes a `fetch` handler that answers `/get?key=`, `/search?prefix=&limit=&after=`,
 * `/fuzzy?q=&distance=&limit=` and `/info` with JSON; for suggestions, `/suggest?q=&limit=` and
 * `/info`. It returns a promise only when a page of a remote file has to be read.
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
  file: Dict | JsonDocument | Suggester | RemoteDict | RemoteJsonDocument | RemoteSuggester,
  options: HandlerOptions = {},
): (request: Request) => Response | Promise<Response> {
  const driver = driverOf(file);
  if (driver === undefined) {
    throw new TypeError(
      `Cannot serve ${describe(file)}: expected an open Dict, JsonDocument or Suggester, or the ` +
        "remote form of one",
    );
  }
  return handlerOn(driver, options, searcherOf(file));
}

/** The handler of a file that no public object has opened. */
export function handlerOn(
  driver: Driver,
  options: HandlerOptions,
  searcher?: Searcher,
): (request: Request) => Response | Promise<Response> {
  const { store } = driver;
  const basePath = basePathOf(checkOptions("options", options).basePath ?? "");
  const maxLimit = checkPositive("maxLimit", options.maxLimit ?? DEFAULT_MAX_LIMIT);
  const maxWork = checkPositive("maxWork", options.maxWork ?? DEFAULT_MAX_WORK);
  const replies = new Replies(`${checksumText(store)}-${store.info.bytes.toString(16)}`, options);
  const { byPath, summary } = routesOf(searcher);
  // Opened by the first request, since that may take a read, and a Worker can make none before.
  let reader: JsonReader | undefined;

  const taskOf = (route: Route, params: Params, work: Work): Task<string | undefined> => {
    let task: Task<string | undefined> | undefined;
    return work.meter(() => {
      reader ??= run(openReader(store, work.maxBytes));
      return (task ??= route({ reader, params, work, maxLimit }))();
    });
  };

  // `request.signal` is left alone: Deno logs a warning when it is read, the work has a cap, and a
  // read that ends too late for its request still fills the cache.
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
      const work = new Work(maxWork);
      const json = driver.run(
        taskOf(route, new Params(url.slice(queryAt + 1, end)), work),
        work.reads,
      );
      const answer = (json: string | undefined): Response =>
        work.hasStoppedEarly ? replies.partial(request, json!) : replies.answer(request, json);
      if (typeof json !== "object") return answer(json);
      return json.then(answer, (error) => replies.fail(request, error));
    } catch (error) {
      return replies.fail(request, error);
    }
  };
}

function indexOrEnd(text: string, character: string): number {
  const index = text.indexOf(character);
  return index < 0 ? text.length : index;
}

/** As a request's URL spells it: percent-encoded, with a first slash and no last one. */
function basePathOf(path: string): string {
  const url = new URL("http://localhost");
  url.pathname = checkText("basePath", path);
  return url.pathname.replace(/\/+$/, "");
}

function checkPositive(name: string, value: number): number {
  if (checkCount(name, value) > 0) return value;
  misuse(name, value, "a whole number from 1 up", RangeError);
}
