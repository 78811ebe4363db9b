// The URL of a file: what it may hold, and what may be shown of it.

/** Parses what a caller gave as a URL. */
export function resolve(url: string | URL): URL {
  try {
    return new URL(url);
  } catch {
    try {
      // In a page, a `Request` resolves a relative URL as `fetch` would.
      return new URL(new Request(url).url);
    } catch {
      throw new TypeError(
        "Cannot open file: got a string that is no URL, expected https://...; for a path on " +
          "disk, use openFile from @trp/triepack/fs",
      );
    }
  }
}

/** A URL without its password and query, which may grant access. */
export function shown({ host, origin, pathname }: URL): string {
  return host ? origin + pathname : "file";
}

/** A file in the same folder. The query goes along, since it may hold a token for the folder. */
export function beside(url: URL, name: string): URL {
  return new URL(`./${name}${url.search}`, url);
}

/** The `Authorization` header for the user and password in a URL. */
export function basicAuthorization({ username, password }: URL): string {
  const binary = `${username}:${password}`
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return `Basic ${btoa(binary)}`;
}

/** Whether the query holds a signature for this one path, as S3 and stores like it make them. */
export function isPresigned({ search }: URL): boolean {
  return /[?&](X-Amz-Signature|X-Goog-Signature|AWSAccessKeyId|GoogleAccessId)=/i.test(search);
}
