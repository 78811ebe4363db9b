import { attach, openStore, run } from "../core/internal.ts";
import type { FileSource, OpenOptions } from "../core/mod.ts";
import { attachSearcher } from "./handle.ts";
import { SuggestionFile } from "./read/file.ts";
import { search, searcherFor, toSearchResult, toSuggestion } from "./read/search.ts";
import type { SearchOptions, SearchResult, Suggestion, SuggestOptions } from "./types.ts";
import { validateSuggestions } from "./validate.ts";

/**
 * Ranked completions and corrections, found in place in a file from {@linkcode encodeSuggestions}.
 * The order is exact: fewer typos; then a text or alias that equals the query once both are folded,
 * with the one that was typed first; then higher weight; then text, by code point.
 *
 * @example
 * ```ts
 * import { encodeSuggestions, Suggester } from "@trp/triepack/suggest";
 * import { assertEquals } from "@std/assert";
 *
 * const cities = Suggester.open<string>(encodeSuggestions([
 *   { text: "São Pedro", weight: 27_068, data: "BR" },
 *   { text: "São Paulo", weight: 10_021_295, data: "BR" },
 * ]));
 * assertEquals(cities.suggest("sao pa"), [
 *   { text: "São Paulo", weight: 10_021_295, data: "BR", distance: 0 },
 *   { text: "São Pedro", weight: 27_068, data: "BR", distance: 1 },
 * ]);
 * assertEquals(cities.correct("soa paolo")[0].text, "São Paulo");
 * ```
 */
export class Suggester<Data = unknown> {
  readonly #file: SuggestionFile;

  private constructor(file: SuggestionFile) {
    this.#file = file;
    attach(this, file.store);
    attachSearcher(this, searcherFor(file));
  }

  /**
   * Opens a file, from its bytes or from a source that `openFile` gave. The bytes are never copied
   * or written, and must not change while it is in use. `Data` is the type of the items' data, and
   * is not checked.
   */
  static open<Data = unknown>(
    bytes: Uint8Array | ArrayBuffer | FileSource,
    options?: OpenOptions,
  ): Suggester<Data> {
    return new Suggester(new SuggestionFile(openStore(bytes, options)));
  }

  /** The number of items. */
  get size(): number {
    return this.#file.itemCount;
  }

  /**
   * The best items whose text or an alias starts with the query; in a file with `words`, at any
   * word. Each is given once, and the empty query matches all.
   */
  suggest(query: string, options?: SuggestOptions): Suggestion<Data>[] {
    return run(search(this.#file, "suggest", query, options).task).map(toSuggestion<Data>);
  }

  /** The best items whose whole text, or a whole alias, is within a few typos of the query. */
  correct(query: string, options?: SuggestOptions): Suggestion<Data>[] {
    return run(search(this.#file, "correct", query, options).task).map(toSuggestion<Data>);
  }

  /**
   * The best items in which each word of the query begins some word of the text or of an alias, in
   * any order. With as many typos, those that `suggest` would find come before the others.
   *
   * @example
   * ```ts
   * import { encodeSuggestions, Suggester } from "@trp/triepack/suggest";
   * import { assertEquals } from "@std/assert";
   *
   * const pages = Suggester.open<{ lang: string }>(encodeSuggestions([
   *   { text: "CSS Grid Layout", data: { lang: "en" } },
   *   { text: "CSS-Grid-Layout", data: { lang: "de" } },
   * ]));
   * assertEquals(pages.search("grid css", { filter: ({ data }) => data.lang === "en" }), [{
   *   text: "CSS Grid Layout",
   *   weight: 0,
   *   data: { lang: "en" },
   *   distance: 0,
   *   matches: [[0, 3], [4, 8]],
   * }]);
   * ```
   */
  search(query: string, options?: SearchOptions<Data>): SearchResult<Data>[] {
    return run(search(this.#file, "search", query, options).task).map(toSearchResult<Data>);
  }

  /**
   * Checks the checksums, the structure and the ranks. Throws a `TriePackError` at the first fault.
   */
  validate(): void {
    this.#file.store.validate();
    validateSuggestions(this.#file.store);
  }
}
