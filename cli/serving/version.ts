import type { DictInfo } from "../../core/types.ts";
import type { Driver } from "../../edge/driver.ts";
import { handlerOn } from "../../edge/handler/handler.ts";
import type { HandlerOptions } from "../../edge/types.ts";
import { readSource } from "../../json/read/source.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { SuggestionFile } from "../../suggest/read/file.ts";
import type { FetchHandler } from "../runtime/mod.ts";

/** One version of a served file. A request is answered by one version from start to end. */
export interface Version {
  readonly info: DictInfo;
  readonly handler: FetchHandler;
}

/** Throws if the file's metadata is unreadable, which a handler would find only when asked. */
export async function versionOf(
  driver: Driver,
  options: HandlerOptions,
): Promise<Version> {
  const { store } = driver;
  await driver.run(() =>
    hasSuggestions(store.info) ? new SuggestionFile(store) : readSource(store)
  );
  return { info: store.info, handler: handlerOn(driver, options) };
}

export function isSameFile(a: DictInfo, b: DictInfo): boolean {
  return a.checksum === b.checksum && a.bytes === b.bytes;
}
