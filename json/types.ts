import type {
  EncodeOptions,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  OpenOptions,
} from "../core/mod.ts";

/**
 * A place in a document: text such as `address.city`, `scores[1]` or `files["a.txt"].size`, or an
 * array of member names and array indexes. `""` and `[]` are the whole document.
 */
export type JsonPath = string | readonly (string | number)[];

/** What a path leads to. A `bigint` is a `number`; only a plain dictionary can hold a `blob`. */
export type JsonType = "null" | "boolean" | "number" | "string" | "array" | "object" | "blob";

/** Options for writing a JSON document. */
export interface JsonEncodeOptions extends EncodeOptions {
  /** Whether members come back sorted by name or as they were written. Defaults to `sorted`. */
  keyOrder?: "sorted" | "source";
  /**
   * Whether `encodeJsonText` stores a decimal as text if it has more digits than a float holds.
   * Defaults to `false`, which rounds it as `JSON.parse` does.
   */
  keepDigits?: boolean;
}

/** Options for reading a JSON document. */
export interface JsonOpenOptions extends OpenOptions {
  /**
   * The most that one call may rebuild, in bytes of JSON text; past it comes a `LIMIT` error.
   * Defaults to 512 MiB or 200 times the file, whichever is more, and then a call also stops at
   * 2^26 values or 3 for each byte of the file.
   */
  maxBytes?: number;
}

/** Options for turning a file into JSON text. */
export interface JsonTextOptions extends JsonOpenOptions {
  /** Spaces per level, or the white space to use, up to 10 characters. Defaults to none. */
  indent?: number | string;
}

/**
 * One object of a document, as a dictionary from its member names to their whole values. It has the
 * queries of `Dict`. Names are never escaped, and are in the order of their UTF-8 bytes whatever
 * `keyOrder` was. A search passes over a member's contents, and rebuilds only the values it returns.
 *
 * @example
 * ```ts
 * import { encodeJson, JsonDocument } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encodeJson({ Leeds: { code: "LS" }, "St. Ives": { code: "TR" } });
 * const towns = JsonDocument.open(bytes).members<{ code: string }>()!;
 * assertEquals(towns.get("Leeds")?.code, "LS");
 * assertEquals([...towns.keys({ prefix: "St." })], ["St. Ives"]);
 * assertEquals(towns.fuzzy("Leds"), [{ key: "Leeds", value: { code: "LS" }, distance: 1 }]);
 * ```
 */
export interface Members<V = unknown> extends Iterable<[string, V]> {
  /** The number of members. They are counted the first time, at the cost of a skip each. */
  readonly size: number;
  /** Whether there is a member of this name. */
  has(name: Key): boolean;
  /** The member's value, or `undefined` when there is none. */
  get(name: Key): V | undefined;
  /** The members in a range of names, or all of them. */
  entries(range?: KeyRange): IterableIterator<[string, V]>;
  /** The names in a range, or all of them. */
  keys(range?: KeyRange): IterableIterator<string>;
  /** The values of the members in a range, or of all members. */
  values(range?: KeyRange): IterableIterator<V>;
  /** All members. */
  [Symbol.iterator](): IterableIterator<[string, V]>;
  /** The number of members within the bounds, at the cost of a skip each. */
  count(bounds?: KeyBounds): number;
  /** The last member at or below the name, if any. Its name is bytes if the given one is. */
  floor<K extends Key>(name: K): [K extends string ? string : Uint8Array, V] | undefined;
  /** The first member at or above the name, if any. Its name is bytes if the given one is. */
  ceiling<K extends Key>(name: K): [K extends string ? string : Uint8Array, V] | undefined;
  /** The members whose names begin the text, shortest first. */
  prefixesOf(text: Key): IterableIterator<[string, V]>;
  /** The member with the longest name that begins the text, or `undefined` when none does. */
  longestPrefix(text: Key): [string, V] | undefined;
  /** The members whose names are within a few edits of the query: nearest first, then by name. */
  fuzzy(query: string, options?: FuzzyOptions): FuzzyMatch<V>[];
  /** The members whose whole name matches a glob, as `Dict.match` reads it. */
  match(glob: string): IterableIterator<[string, V]>;
}
