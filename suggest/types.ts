/** Something to suggest. Texts may repeat. */
export interface SuggestionItem<Data = unknown> {
  /** What is matched, and given back as it is written. */
  readonly text: string;
  /** Any finite number; a higher one ranks first. Defaults to 0. */
  readonly weight?: number;
  /** Other names that find this item. They are matched as its text is, and are not in a result. */
  readonly aliases?: readonly string[];
  /** Any JSON value, stored as `JSON.stringify` writes it. */
  readonly data?: Data;
}

/** Options for {@linkcode encodeSuggestions}. */
export interface SuggestionEncodeOptions {
  /** Makes case, accents, punctuation and other ways to type a text alike. Defaults to `true`. */
  fold?: boolean;
  /** Lets a query start at any word: `york c` finds New York City. Defaults to `true`. */
  words?: boolean;
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** Options for `suggest` and `correct`. */
export interface SuggestOptions {
  /** The most results, or `Infinity`. Defaults to 10. */
  limit?: number;
  /**
   * The most typos: characters added, left out or replaced, or neighbours swapped. `"auto"` allows
   * none below 4 characters, one below 8, and then two. Defaults to `"auto"` for `suggest`, and to
   * 2 for `correct`.
   */
  typos?: "auto" | 0 | 1 | 2;
}

/** An item that a query found. */
export interface Suggestion<Data = unknown> {
  /** The item's text, also when an alias matched. */
  text: string;
  /** The item's weight. */
  weight: number;
  /** The item's data, parsed afresh; `undefined` if it has none. */
  data: Data;
  /** The number of typos in the query. */
  distance: number;
}

/** Options for `search`. */
export interface SearchOptions<Data = unknown> extends SuggestOptions {
  /**
   * The most typos in the whole query. Within that, a word may have none below 4 characters, one
   * below 8, and then two; a word with a digit may have none. Defaults to `"auto"`, which is 2.
   */
  typos?: "auto" | 0 | 1 | 2;
  /**
   * Keeps an item only if this returns true. It is asked best first, until `limit` are kept, and
   * must not be `async`.
   */
  filter?: (item: Suggestion<Data>) => boolean;
}

/** An item that `search` found. */
export interface SearchResult<Data = unknown> extends Suggestion<Data> {
  /**
   * The parts of `text` that the query's words matched, as rising ranges of UTF-16 units that do
   * not touch. A word that matched only an alias has none.
   */
  matches: [start: number, end: number][];
}
