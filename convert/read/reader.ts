import type { Kind } from "../kinds.ts";
import type { Notice } from "../notice.ts";
import type { Sink } from "../sink.ts";
import type { Gunzip } from "./gzip.ts";
import type { Passage } from "./text.ts";
import type { Normalizer } from "./normalizer.ts";

/** How to read an input. What is left out is detected, or has the default that it names. */
export interface ReadOptions {
  readonly kind: Kind;
  /** Whether the kind is open to doubt, as one that only a name like `a.txt` suggests. */
  readonly guessed?: boolean;
  /** A name that `TextDecoder` knows. Defaults to UTF-8 or UTF-16. */
  readonly encoding?: string;
  /** The Unicode normal form to put all text in. */
  readonly form?: string;
  /** Whether to remove white space around lines and cells. */
  readonly trim?: boolean;
  /** The column or field that holds the key. */
  readonly key?: string;
  /** The one column or field that holds the value. */
  readonly value?: string;
  /** Whether a table's first row names its columns. Defaults to `true`. */
  readonly header?: boolean;
  /** Whether cells may be numbers, booleans and null. */
  readonly inferTypes?: boolean;
  readonly delimiter?: string;
  /** The character that encloses a cell, or `"none"`. */
  readonly quote?: string;
  /** The character that makes a quote, delimiter or line end after it plain text. */
  readonly escape?: string;
  /** The character that starts a line to leave out, or `"none"`. */
  readonly comment?: string;
  /** How many lines are above the table or list. */
  readonly skipLines?: number;
  /** What unpacks gzip. Defaults to `DecompressionStream`. */
  readonly gunzip?: Gunzip;
}

/** Tells the user of something that was read one way, and might have been meant another. */
export type Warn = (message: Notice | string) => void;

/** What reading any text needs. */
export interface TextReading {
  readonly options: ReadOptions;
  readonly normalizer: Normalizer;
  warn(message: Notice | string): void;
}

export interface Reading extends TextReading {
  readonly into: Sink;
}

export type Reader = (passages: AsyncIterable<Passage>, reading: Reading) => Promise<void>;
