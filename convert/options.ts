// The options of a conversion. The command has a flag for each, and the inspector a control for some.

import type { Kind } from "./kinds.ts";

/** Unpacks a gzip stream. */
export type Gunzip = (packed: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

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
  /** Whether to store every row as it is, in a table, and not a value for each key. */
  readonly table?: boolean;
  /** The columns of each index of a table. A `-` before a name reverses its order. */
  readonly indexes?: readonly (readonly string[])[];
  /** Where the records are in a JSON document. Defaults to its root. */
  readonly path?: string;
  /** The column or field that holds the key. */
  readonly key?: string;
  /** The one column or field that holds the value. */
  readonly value?: string;
  /** Whether the first row of CSV or TSV names its columns. Defaults to `true`. */
  readonly header?: boolean;
  /** Whether cells may be numbers, booleans and null. Defaults to `true` for a `table` only. */
  readonly inferTypes?: boolean;
  /** The columns whose cells stay text when types are inferred. */
  readonly text?: readonly string[];
  /** Whether a number that no stored type holds exactly keeps its digits. */
  readonly keepDigits?: boolean;
  /** Whether to take off the apostrophe that guards a formula. Defaults to `true`. */
  readonly formulaGuard?: boolean;
  readonly delimiter?: string;
  /** The character that encloses a cell, or `"none"`. */
  readonly quote?: string;
  /** The character that makes a quote, delimiter or line end after it plain text. */
  readonly escape?: string;
  /** The character that starts a line to leave out, or `"none"`. */
  readonly comment?: string;
  /** How many lines are above the header or list. */
  readonly skipLines?: number;
  /** What unpacks gzip. Defaults to `DecompressionStream`. */
  readonly gunzip?: Gunzip;
}

/** How to write a file out as text. */
export interface WriteOptions {
  readonly kind: Kind;
  /** For JSON, what each level is indented by. */
  readonly indent?: string;
  /** For JSON Lines, whether every entry names its type. */
  readonly types?: boolean;
  /** For CSV and TSV, whether a formula gets an apostrophe in front. Defaults to `true`. */
  readonly formulaGuard?: boolean;
  /** The most text. Defaults to 1 GiB or 1,000 times the file, whichever is more. */
  readonly maxBytes?: number;
  /** Told how many of the file's values or rows a stage has read. */
  readonly onProgress?: (stage: string, done: number, total: number) => void;
  /** As in `StreamOptions`. */
  readonly partLeaves?: number;
}
