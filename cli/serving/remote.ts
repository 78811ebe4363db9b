// Serves a file at a URL. There is nothing to watch, so a replaced file shows when a read fails.

import { openRemote } from "../../edge/open.ts";
import type { HandlerOptions } from "../../edge/handler/options.ts";
import { displayName, named } from "../errors.ts";
import { URL_CACHE_BYTES } from "../io/paged.ts";
import type { FetchHandler } from "../runtime/mod.ts";
import type { Shell } from "../shell.ts";
import { isSameFile, type Version, versionOf } from "./version.ts";

/** After a try that found no new file, failures for this long lead to no other. */
const REST_MS = 1000;

export async function remoteHandler(
  url: string,
  shell: Shell,
  options: HandlerOptions,
): Promise<FetchHandler> {
  const load = async (): Promise<Version> =>
    versionOf(await openRemote(url, { cacheBytes: URL_CACHE_BYTES }), options);
  let current = await load();
  let reopening: Promise<void> | undefined;
  let restsUntil = 0;

  const reopen = async (): Promise<void> => {
    try {
      const next = await load();
      if (!isSameFile(next.info, current.info)) {
        shell.note(`Serving the new ${displayName(url)}: ${next.info.keys} keys`);
      } else restsUntil = performance.now() + REST_MS;
      // Even the same bytes may have been uploaded again, under a new ETag.
      current = next;
    } catch (error) {
      restsUntil = performance.now() + REST_MS;
      shell.note(`trp: ${named(url, error).message}; still serving the old file`);
    }
  };

  return async (request) => {
    const asked = current;
    const response = await asked.handler(request);
    if (response.status < 500) return response;
    if (asked === current && performance.now() >= restsUntil) {
      await (reopening ??= reopen().finally(() => reopening = undefined));
    }
    return asked === current ? response : await current.handler(request);
  };
}
