// What the page and its workers say to each other. The page never reads a file itself, so no file
// can freeze it.

import type { Kind } from "../convert/kinds.ts";
import type { ReadOptions } from "../convert/read/reader.ts";
import type { DictInfo, Format } from "../core/mod.ts";
import type { EscapedText } from "./escaped_text.ts";

/** What a worker does. `open` comes first. */
export interface Calls {
  /** Opens a .trp file, or packs a text file and opens that. */
  open(file: Blob, name: string, settings: Settings): Promise<Opened>;
  /** Narrows the `keys` view. A search that a later one overtakes gives nothing. */
  search(query: Query): Promise<Matches | undefined>;
  /** Up to `count` rows of a view; fewer where it ends. */
  rows(view: ViewName, from: number, count: number): Row[];
  detail(view: ViewName, index: number): Detail | undefined;
  /** Expands or collapses a row of the tree, and returns how many rows the tree then has. */
  toggle(index: number): number;
  convert(target: Target): Blob;
  validate(): void;
}

export type Request = { id: number; method: keyof Calls; args: unknown[] };
export type Reply = { id: number; result: unknown } | { id: number; error: Message } | {
  progress: number;
};

export type ViewName = "keys" | "tree";
export type Target = Format | "json";

/** How to pack a text file. */
export type Settings = Partial<ReadOptions> & { readonly keepOrder?: boolean };

/** An error or a warning: text, and in it the other ways to read the file that it advises. */
export type Message = readonly (string | Remedy)[];

export interface Remedy {
  readonly label: string;
  readonly settings: Settings;
}

export interface Opened {
  readonly info: DictInfo;
  /** The .trp file, for other workers to open. */
  readonly packed: Blob;
  /** The kind of text that it was packed from, unless it came as a .trp file. */
  readonly kind?: Kind;
  readonly warnings: readonly Message[];
  /** How many keys there are to list: a document's metadata is left out. */
  readonly keys: number;
  /** Whether it has a tree, which starts as one row. A plain dictionary has only keys. */
  readonly isDocument: boolean;
  /** For a file of suggestions, how many items it has. */
  readonly items?: number;
}

export interface Query {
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
}

export interface Row {
  readonly key: EscapedText;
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

export interface Detail {
  readonly key: Field;
  readonly type: string;
  readonly value: Field;
}

export interface Field {
  readonly shown: EscapedText;
  /** The whole of it for the clipboard, unless it is too large. */
  readonly exact?: string;
}
