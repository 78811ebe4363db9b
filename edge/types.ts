/**
 * Anything that reads a range of a file's bytes: an open file, an object store.
 *
 * @example
 * ```ts
 * import { encode } from "@trp/triepack";
 * import { type ByteSource, RemoteDict } from "@trp/triepack/edge";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encode({ York: 141_685 }, { format: "dense" });
 * const source: ByteSource = { read: (start, end) => Promise.resolve(file.subarray(start, end)) };
 * assertEquals(await (await RemoteDict.open(source)).get("York"), 141_685);
 * ```
 */
export interface ByteSource {
  /**
   * The bytes from `start` up to, but not including, `end`; fewer only where the file ends first.
   * Calls may overlap. The signal fires when the bytes are no longer wanted.
   */
  read(start: number, end: number, signal: AbortSignal): Promise<Uint8Array | ArrayBuffer>;
  /** The file's length, if known: a file that is cut off then fails at once, when it is opened. */
  readonly size?: number;
}

/** Options for opening a file that is read by byte ranges. */
export interface RemoteOptions {
  /**
   * For a URL: what makes the requests, in place of the global `fetch`. It may add credentials, so
   * it is never given the URL of another origin, and follows redirects itself.
   */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** For a URL: headers for every request to its origin, such as `Authorization`. */
  headers?: ConstructorParameters<typeof Headers>[0];
  /** Aborts the opening, and has no effect after it. `withSignal` aborts queries. */
  signal?: AbortSignal;
  /**
   * The most bytes of the file to keep between queries. Defaults to 32 MiB. A file that has to be
   * fetched whole must fit: a classic one, or one on a server that ignores `Range`.
   */
  cacheBytes?: number;
  /** For how many milliseconds a read may bring nothing before it fails. Defaults to 10,000. */
  timeout?: number;
}
