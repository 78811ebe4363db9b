import { isTable } from "../../core/internal.ts";
import type { DictInfo } from "../../core/mod.ts";
import type { Driver } from "../../edge/driver.ts";
import type { Routes } from "../../edge/handler/call.ts";
import { entryRoutes } from "../../edge/handler/entries/routes.ts";
import { handlerOn } from "../../edge/handler/handler.ts";
import type { HandlerOptions } from "../../edge/handler/options.ts";
import { suggestionRoutes } from "../../edge/handler/suggestions.ts";
import { tableRoutes } from "../../edge/handler/tables.ts";
import { readSource } from "../../json/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { openAhead } from "../../suggest/read/open_ahead.ts";
import { searcherFor } from "../../suggest/read/search.ts";
import { TableReader } from "../../table/internal.ts";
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
  const { info } = driver.store;
  const [routes, contents] = await routesOf(driver);
  return { info, contents, handler: handlerOn(driver, routes, options) };
}

async function routesOf(driver: Driver): Promise<[Routes, contents: string]> {
  const { store } = driver;
  if (isTable(store.info)) {
    const table = await driver.run(TableReader.open(store));
    return [tableRoutes(table), counted(table.size, "row")];
  }
  if (hasSuggestions(store.info)) {
    const file = await driver.run(openAhead(store));
    const routes = suggestionRoutes(store, searcherFor(file));
    return [routes, counted(file.itemCount, "item")];
  }
  await driver.run(() => readSource(store));
  return [entryRoutes(store), counted(store.info.keys, "key")];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function isSameFile(a: DictInfo, b: DictInfo): boolean {
  return a.checksum === b.checksum && a.bytes === b.bytes;
}
