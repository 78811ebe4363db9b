import type { DictInfo } from "../../core/mod.ts";
import type { Driver } from "../../edge/driver.ts";
import { entryRoutes } from "../../edge/handler/entries/routes.ts";
import { handlerOn } from "../../edge/handler/handler.ts";
import type { HandlerOptions } from "../../edge/handler/options.ts";
import { suggestionRoutes } from "../../edge/handler/suggestions.ts";
import { readSource } from "../../json/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { openAhead } from "../../suggest/read/open_ahead.ts";
import { search } from "../../suggest/read/search.ts";
import type { FetchHandler } from "../runtime/mod.ts";

/** One version of a served file. A request is answered by one version from start to end. */
export interface Version {
  readonly info: DictInfo;
  /** What it holds, for a message: "400 keys". */
  readonly contents: string;
  readonly handler: FetchHandler;
}

/** Throws if the file's metadata is unreadable, which a handler would find only when asked. */
export async function versionOf(
  driver: Driver,
  options: HandlerOptions,
): Promise<Version> {
  const { store } = driver;
  const { info } = store;
  const contents = `${info.keys} keys`;
  if (!hasSuggestions(info)) {
    await driver.run(() => readSource(store));
    return { info, contents, handler: handlerOn(driver, entryRoutes(store), options) };
  }
  const file = await driver.run(openAhead(store));
  const routes = suggestionRoutes(store, (...query) => search(file, ...query));
  return { info, contents, handler: handlerOn(driver, routes, options) };
}

export function isSameFile(a: DictInfo, b: DictInfo): boolean {
  return a.checksum === b.checksum && a.bytes === b.bytes;
}
