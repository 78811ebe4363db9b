import type { Phrases } from "./phrases.ts";
import type { Routes } from "./routes.ts";
import type { Values } from "./values.ts";

/** What a lookup or a cursor needs of an open file. */
export interface Trie {
  readonly size: number;
  /** No file has room for more nodes than this. */
  readonly maxNodes: number;
  readonly phrases: Phrases;
  readonly routes: Routes;
  readonly values: Values;
}
