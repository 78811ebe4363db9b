/** Something to suggest. Texts may repeat. */
export interface SuggestionItem<Data = unknown> {
  /** What is matched, and given back as it is written. */
  readonly text: string;
  /** Any finite number; a higher one ranks first. Defaults to 0. */
  readonly weight?: number;
  /** Other names that find this item. They are matched as its text is, and are not given back. */
  readonly aliases?: readonly string[];
  /** Any JSON value, stored as `JSON.stringify` writes it. */
  readonly data?: Data;
}

/** Options for {@linkcode encodeSuggestions}. */
export interface SuggestionEncodeOptions {
  /** Makes case, accents, width and punctuation alike. Defaults to `true`. */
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
