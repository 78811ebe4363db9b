// What the page and its workers say to each other. The page never reads a file itself, so no file
// can freeze it.

import type { Kind } from "../convert/kinds.ts";
import type { ReadOptions } from "../convert/options.ts";
import type { DictInfo, Format } from "../core/mod.ts";
import type { EscapedText } from "./escaped_text.ts";

/** What a worker does. `open` comes first. */
export interface Calls {
  /** Opens a .trp file, or packs a text file and opens that. */
  open(file: Blob, name: string, settings: Settings): Promise<Opened>;
  convert(target: Target): Converted;
  validate(): void;

  /** Narrows a view of a file of keys. A search that a later one overtakes gives nothing. */
  search(query: Query): Promise<Matches | undefined>;
  /** Up to `count` rows of a view; fewer where it ends. */
  rows(view: ViewName, from: number, count: number): Row[];
  detail(view: ViewName, index: number): Detail | undefined;
  /** Expands or collapses a row of the tree, and returns how many rows the tree then has. */
  toggle(index: number): number;

  /** Filters and sorts a table's grid. A call that a later one overtakes gives nothing. */
  arrange(arrangement: Arrangement): Promise<Arranged | undefined>;
  /** Up to `count` rows of the grid. */
  cells(from: number, count: number): Cell[][];
  cellDetail(row: number, column: number): Detail | undefined;
}

export type Request = { id: number; method: keyof Calls; args: unknown[] };
export type Reply = { id: number; result: unknown } | { id: number; error: Message } | {
  progress: number;
};

// Opening and converting

/** What a .trp file holds. */
export type Shape = "dictionary" | "document" | "suggestions" | "table";

/** How to pack a file. What is left out is detected. A `key` of `""` takes away a table's. */
export interface Settings extends Partial<ReadOptions> {
  readonly shape?: Shape;
  readonly keepOrder?: boolean;
}

export interface Opened {
  readonly shape: Shape;
  /** How many keys, items or rows it has. A document's metadata is left out. */
  readonly count: number;
  readonly info: DictInfo;
  /** The .trp file, for other workers to open. */
  readonly packed: Blob;
  /** Absent if it came as a .trp file. */
  readonly source?: Source;
  readonly warnings: readonly Message[];
  readonly table?: TableFacts;
}

/** The text that a file was packed from. */
export interface Source {
  readonly kind: Kind;
  /** Its size, once unpacked. */
  readonly bytes: number;
  /** The shapes that it can be packed in, and the one that was asked of the packer. */
  readonly shapes: readonly Shape[];
  readonly shape: Shape;
  /** If it has rows, their columns. */
  readonly columns: readonly KeyChoice[];
  readonly key?: string;
  /** How many rows or members gave way to a later one with the same key. */
  readonly dropped: number;
}

export interface KeyChoice {
  readonly name: string;
  /** Why the column cannot tell every row apart, such as `repeats`. */
  readonly flaw?: string;
}

export interface TableFacts {
  /** The columns of the grid, which are all of them unless there are very many. */
  readonly columns: readonly Column[];
  readonly columnCount: number;
  readonly key?: string;
  /** The columns of each index. A `-` before a name reverses it. */
  readonly indexes: readonly (readonly string[])[];
}

export interface Column {
  readonly name: string;
  /** The type of its cells, less null: `string`, `number` and so on, or `mixed`. */
  readonly type: string;
  /** How many characters most of its cells fit in. */
  readonly width: number;
}

/** An error or a warning: text, and in it the other ways to read the file that it advises. */
export type Message = readonly (string | Remedy)[];

export interface Remedy {
  readonly label: string;
  readonly settings: Settings;
  /** A setting whose value the user must type. */
  readonly asks?: keyof Settings;
}

export type Target = Format | "json" | "jsonl" | "csv";

export interface Converted {
  readonly blob: Blob;
  /** What the download spells differently from the file. */
  readonly changes: readonly string[];
}

// Keys and the tree

export type ViewName = "keys" | "tree";

export interface Query {
  readonly view: ViewName;
  readonly text: string;
  /** The most edits for a fuzzy search; without it the text is a prefix. */
  readonly distance?: number;
  /** Whether to ask a file of suggestions for its best, in place of searching its keys. */
  readonly isRanked?: boolean;
}

export interface Matches {
  readonly count: number;
  /** Whether there are more than were kept. */
  readonly isCut: boolean;
  /** How many rows the view then has, and which of them is the best match. */
  readonly rows: number;
  readonly best: number;
}

export interface Row {
  /** The start of a long key that a row beside it has too. It is the first part to be cut. */
  readonly shared?: EscapedText;
  /** The rest of the key. The pieces at odd places are those that a search matched. */
  readonly key: readonly EscapedText[];
  readonly type: string;
  readonly value: EscapedText;
  /** In a fuzzy search, the number of edits. */
  readonly distance?: number;
  readonly place?: TreePlace;
}

export interface TreePlace {
  /** The root is at 0. */
  readonly depth: number;
  /** Which of its siblings it is, from 0, and how many they are. */
  readonly position: number;
  readonly siblings: number;
  /** The row of its parent, or -1. */
  readonly parent: number;
  /** Absent for a row that cannot be expanded. */
  readonly isExpanded?: boolean;
}

// The grid

/** Columns to sort by, the first foremost. */
export type Order = readonly { readonly column: string; readonly isReversed: boolean }[];

export interface Arrangement {
  /** What is typed in each column's filter. */
  readonly filters: readonly string[];
  readonly order: Order;
}

export interface Arranged {
  /** How many rows pass the filters. */
  readonly count: number;
  /** The first filter that cannot be read, and why. No row passes it. */
  readonly fault?: { readonly column: number; readonly text: string };
}

export interface Cell {
  readonly type: string;
  readonly value: EscapedText;
}

// The selection

export interface Detail {
  /** In the grid, the whole row. */
  readonly key: Field;
  readonly type: string;
  readonly value: Field;
}

export interface Field {
  readonly shown: EscapedText;
  /** The whole of it for the clipboard, unless it is too large. */
  readonly exact?: string;
}
