import { HttpClient } from "../../edge/origin/client.ts";

const TIMEOUT_MS = 10_000;
/** Many servers make their ETag of a time in whole seconds, so a newer file may change unseen. */
const SETTLED_MS = 2000;

/**
 * A text that changes whenever the file at a URL does, for the price of one byte. It is `undefined`
 * if the origin gives nothing to tell that by, and only opening the file again will show a change.
 */
export function stampOf(url: string): Promise<string | undefined> {
  // A GET, since a presigned URL refuses HEAD.
  return new HttpClient(url, {}, TIMEOUT_MS).get({
    headers: { range: "bytes=0-0" },
    signal: undefined,
    take: (response) => Promise.resolve(stampIn(response)),
  });
}

function stampIn({ ok, url, headers }: Response): string | undefined {
  const [tag, modified, date] = ["etag", "last-modified", "date"].map((name) => headers.get(name));
  if (!ok || !tag && !modified) return undefined;
  if (modified && date && Date.parse(date) - Date.parse(modified) < SETTLED_MS) return undefined;
  const size = headers.get("content-range") ?? headers.get("content-length");
  // A redirect may lead to another file, or to the same one with a new signature in its query.
  return [url.split("?")[0], tag, modified, size].join("\n");
}
