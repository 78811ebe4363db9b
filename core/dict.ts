import type { ValueSlot } from "./slot.ts";
import { refuseTable } from "./file_kind.ts";
import type { FileSource } from "./file_source.ts";
import { attach } from "./handle.ts";
import { KeyBuffer, lengthOf, orderBytes } from "./key.ts";
import { openStore } from "./open.ts";
import { Pool } from "./pool.ts";
import { fuzzy } from "./query/fuzzy.ts";
import { scanGlob } from "./query/glob.ts";
import { count, entryAt } from "./query/order.ts";
import { longestPrefix, scanPrefixes } from "./query/prefixes.ts";
import { scanRange } from "./query/range.ts";
import { readEntry, type Reader, readKey, readRawEntry, readValue } from "./query/readers.ts";
import type { Cursor, OrderedKeys, Store } from "./store.ts";
import { iterate, run } from "./task.ts";
import type {
  DictInfo,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  OpenOptions,
  TypedValue,
  Value,
} from "./types.ts";

/**
 * An immutable dictionary, queried in place in the bytes of a file of either format. Keys are in
 * the order of their UTF-8 bytes. Iterators are lazy, and independent of one another.
 *
 * @example
 * ```ts
 * import { Dict, encode } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const dict = Dict.open(encode({ car: 1, cart: 2, cat: 3 }));
 * assertEquals(dict.get("cart"), 2);
 * assertEquals([...dict.keys({ prefix: "car" })], ["car", "cart"]);
 * assertEquals(dict.longestPrefix("cartoon"), ["cart", 2]);
 * assertEquals(dict.fuzzy("cut", { distance: 1 }), [{ key: "cat", value: 3, distance: 1 }]);
 * ```
 */
export class Dict<V extends Value = Value> implements Iterable<[string, V]> {
  readonly #store: Store;
  readonly #key: KeyBuffer = new KeyBuffer();
  /** For the queries that end within one call, and so can share a cursor. */
  readonly #shared: OrderedKeys;
  #keys: Pool | undefined;

  private constructor(store: Store) {
    refuseTable(store.info, "a dictionary");
    this.#store = store;
    let cursor: Cursor | undefined;
    this.#shared = { cursor: () => cursor ??= store.cursor() };
    attach(this, store);
  }

  /**
   * Opens a file of either format, from its bytes or from a source that `openFile` gave. The bytes
   * are never copied or written, and must not change while the dictionary is in use. `V` is the
   * type of its values, which is not checked.
   */
  static open<V extends Value = Value>(
    file: Uint8Array | ArrayBuffer | FileSource,
    options?: OpenOptions,
  ): Dict<V> {
    return new Dict(openStore(file, options));
  }

  /** The number of keys. */
  get size(): number {
    return this.#store.info.keys;
  }

  /** The file's format, and where its bytes go. */
  get info(): DictInfo {
    return this.#store.info;
  }

  /** Checks the checksums and the whole structure. Throws a `TriePackError` at the first fault. */
  validate(): void {
    this.#store.validate();
  }

  /** Whether the key is present. */
  has(key: Key): boolean {
    return this.#store.has(key, lengthOf(key));
  }

  /** The key's value, or `undefined` when it is absent. A blob may be a view into the file. */
  get(key: Key): V | undefined {
    return this.#find(key)?.value(key) as V | undefined;
  }

  /** The key's value with its stored type, or `undefined` when it is absent. */
  getTyped(key: Key): TypedValue | undefined {
    return this.#find(key)?.typed(key);
  }

  /**
   * The bytes of a string or blob, which may be a view into the file; `undefined` when the key is
   * absent or its value has another type.
   */
  getBytes(key: Key): Uint8Array | undefined {
    return this.#find(key)?.bytes();
  }

  /** The entries in a range, or all of them. */
  entries(range?: KeyRange): IterableIterator<[string, V]> {
    return iterate(scanRange(this.#store, readEntry as Reader<[string, V]>, range));
  }

  /** The keys in a range, or all of them. */
  keys(range?: KeyRange): IterableIterator<string> {
    return iterate(scanRange(this.#store, readKey, range));
  }

  /** The values of the keys in a range, or of all keys. */
  values(range?: KeyRange): IterableIterator<V> {
    return iterate(scanRange(this.#store, readValue as Reader<V>, range));
  }

  /** The entries exactly as stored, for keys that need not be text. `encode` takes them back. */
  rawEntries(range?: KeyRange): IterableIterator<[Uint8Array, TypedValue]> {
    return iterate(scanRange(this.#store, readRawEntry, range));
  }

  /** All entries. */
  [Symbol.iterator](): IterableIterator<[string, V]> {
    return this.entries();
  }

  /** The number of keys within the bounds. */
  count(bounds?: KeyBounds): number {
    return run(count(this.#store, bounds));
  }

  /** The key's place in order, from 0, or -1 when it is absent. */
  indexOf(key: Key): number {
    const length = this.#key.loadExact(key);
    return length === undefined ? -1 : this.#store.indexOf(this.#key.bytes, length);
  }

  /** The entry at a place in order, or `undefined` when there is none, as at -1. */
  at(index: number): [string, V] | undefined {
    return run(entryAt(this.#shared.cursor(), index)) as [string, V] | undefined;
  }

  /**
   * The last entry at or below the key, or `undefined` when there is none. Its key is bytes if the
   * given one is, else text. Like a blob, those bytes may be a view into a larger buffer.
   *
   * @example
   * ```ts
   * import { Dict, encode } from "@trp/triepack";
   * import { assertEquals } from "@std/assert";
   *
   * const rates = Dict.open<number>(encode({ "2024-01-01": 5.25, "2024-08-01": 5 }));
   * assertEquals(rates.floor("2024-03-15"), ["2024-01-01", 5.25]);
   * assertEquals(rates.ceiling("2024-03-15"), ["2024-08-01", 5]);
   * assertEquals(rates.floor("2023-12-31"), undefined);
   * ```
   */
  floor<K extends Key>(key: K): [K extends string ? string : Uint8Array, V] | undefined {
    // As in query/nearest.ts, but with no task. With a zero added, it is the very next key in
    // order.
    const next = orderBytes(key, 1);
    return this.#shared.cursor().seekBelow(next, next.length) ? this.#entryLike(key) : undefined;
  }

  /** The first entry at or above the key, in the form that {@linkcode Dict.floor} gives. */
  ceiling<K extends Key>(key: K): [K extends string ? string : Uint8Array, V] | undefined {
    const bytes = orderBytes(key);
    return this.#shared.cursor().seek(bytes, bytes.length) ? this.#entryLike(key) : undefined;
  }

  /** The entries whose keys begin the text, shortest first. */
  prefixesOf(text: Key): IterableIterator<[string, V]> {
    return iterate(scanPrefixes(this.#store, readEntry as Reader<[string, V]>, text));
  }

  /** The entry with the longest key that begins the text, or `undefined` when none does. */
  longestPrefix(text: Key): [string, V] | undefined {
    return run(longestPrefix(this.#shared, readEntry as Reader<[string, V]>, text));
  }

  /** The entries within a few edits of the query: nearest first, then by key. */
  fuzzy(query: string, options?: FuzzyOptions): FuzzyMatch<V>[] {
    return run(fuzzy(this.#store, readValue as Reader<V>, query, options));
  }

  /**
   * The entries whose whole key matches a glob: `*` for any text, `?` for one code point, `[a-z]`
   * or `[!a-z]` for one in or not in a set, and a backslash to make the next character plain.
   */
  match(glob: string): IterableIterator<[string, V]> {
    return iterate(scanGlob(this.#store, readEntry as Reader<[string, V]>, glob));
  }

  /** The entry that the shared cursor is on, with its key in the form of another. */
  #entryLike<T>(asked: Key): T {
    const cursor = this.#shared.cursor();
    const key = typeof asked === "string"
      ? readKey(cursor)
      : (this.#keys ??= new Pool()).copy(cursor.key, cursor.length);
    return [key, readValue(cursor)] as T;
  }

  #find(key: Key): ValueSlot | undefined {
    return this.#store.get(key, lengthOf(key));
  }
}
