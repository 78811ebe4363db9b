import { attachSearcher, type SearchKind } from "../suggest/handle.ts";
import type { SuggestionFile } from "../suggest/read/file.ts";
import { openAhead } from "../suggest/read/open_ahead.ts";
import { search, searcherFor, toSearchResult, toSuggestion } from "../suggest/read/search.ts";
import type { SearchOptions, SearchResult, Suggestion, SuggestOptions } from "../suggest/types.ts";
import { attachDriver, type Driver } from "./driver.ts";
import { openRemote } from "./open.ts";
import type { ByteSource, RemoteOptions } from "./types.ts";

/**
 * The queries of `Suggester`, on a file of which only the needed pages are read. It reads and
 * caches them as {@linkcode RemoteDict} does.
 *
 * @example
 * ```ts
 * import { RemoteSuggester } from "@trp/triepack/edge";
 * import { encodeSuggestions } from "@trp/triepack/suggest";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new Blob([encodeSuggestions([{ text: "New York City" }, { text: "Newark" }])]);
 * const cities = await RemoteSuggester.open(file); // or a URL
 * assertEquals((await cities.suggest("york c")).map(({ text }) => text), ["New York City"]);
 * ```
 */
export class RemoteSuggester<Data = unknown> {
  readonly #driver: Driver;
  readonly #file: SuggestionFile;

  private constructor(driver: Driver, file: SuggestionFile) {
    this.#driver = driver;
    this.#file = file;
    attachDriver(this, driver);
    attachSearcher(this, searcherFor(file));
  }

  /** Opens a file by reading its first pages, and then the top of its ranking. */
  static async open<Data = unknown>(
    source: string | URL | Blob | ByteSource,
    options: RemoteOptions = {},
  ): Promise<RemoteSuggester<Data>> {
    const driver = await openRemote(source, options);
    const opening = options.signal ? driver.withSignal(options.signal) : driver;
    return new RemoteSuggester(driver, await opening.run(openAhead(driver.store)));
  }

  /** The number of items. */
  get size(): number {
    return this.#file.itemCount;
  }

  /** The same file and cache, with queries that reject once this signal fires. */
  withSignal(signal: AbortSignal): RemoteSuggester<Data> {
    return new RemoteSuggester(this.#driver.withSignal(signal), this.#file);
  }

  /** The best items whose text or an alias starts with the query; with `words`, at any word. */
  suggest(query: string, options?: SuggestOptions): Promise<Suggestion<Data>[]> {
    return this.#suggest("suggest", query, options);
  }

  /** The best items whose whole text, or a whole alias, is within a few typos of the query. */
  correct(query: string, options?: SuggestOptions): Promise<Suggestion<Data>[]> {
    return this.#suggest("correct", query, options);
  }

  /** The best items in which each word of the query begins some word, in any order. */
  async search(query: string, options?: SearchOptions<Data>): Promise<SearchResult<Data>[]> {
    const matches = await this.#driver.run(search(this.#file, "search", query, options).task);
    return matches.map(toSearchResult<Data>);
  }

  async #suggest(
    kind: SearchKind,
    query: string,
    options: SuggestOptions | undefined,
  ): Promise<Suggestion<Data>[]> {
    const matches = await this.#driver.run(search(this.#file, kind, query, options).task);
    return matches.map(toSuggestion<Data>);
  }
}
