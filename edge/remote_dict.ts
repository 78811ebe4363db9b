import {
  ceiling,
  count,
  type Cursor,
  entryAt,
  floor,
  fuzzy,
  keyBytes,
  longestPrefix,
  readEntry,
  type Reader,
  readKey,
  readKeyLike,
  readRawEntry,
  readValue,
  refuseTable,
  type Scan,
  scanGlob,
  scanPrefixes,
  scanRange,
  type Store,
  type Task,
  type ValueSlot,
} from "../core/internal.ts";
import type {
  DictInfo,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  TypedValue,
  Value,
} from "../core/mod.ts";
import { detach } from "./detach.ts";
import { attachDriver, type Driver } from "./driver.ts";
import { listOf } from "./many.ts";
import { openRemote } from "./open.ts";
import type { ByteSource, RemoteOptions } from "./types.ts";

/**
 * The queries of `Dict`, on a file of which only the needed pages are read. Each page is verified,
 * and kept in a bounded cache. Any number of queries may run at once. Bytes in results are copies.
 *
 * @example
 * ```ts
 * import { encode } from "@trp/triepack";
 * import { RemoteDict } from "@trp/triepack/edge";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new Blob([encode({ car: 1, cart: 2, cat: 3 }, { format: "dense" })]);
 * const remote = await RemoteDict.open(file); // or a URL
 * assertEquals(await remote.get("cart"), 2);
 * assertEquals(await Array.fromAsync(remote.keys({ prefix: "car" })), ["car", "cart"]);
 * assertEquals(await remote.withSignal(AbortSignal.timeout(500)).has("dog"), false);
 * ```
 */
export class RemoteDict<V extends Value = Value> implements AsyncIterable<[string, V]> {
  readonly #driver: Driver;
  readonly #store: Store;

  private constructor(driver: Driver) {
    this.#driver = driver;
    this.#store = driver.store;
    attachDriver(this, driver);
  }

  /**
   * Opens a dense file by reading its first pages, or a classic file by reading all of it. A URL may
   * also be that of a split file's `index.json`. `V` is the type of the values, which is not checked.
   */
  static async open<V extends Value = Value>(
    source: string | URL | Blob | ByteSource,
    options?: RemoteOptions,
  ): Promise<RemoteDict<V>> {
    const driver = await openRemote(source, options);
    refuseTable(driver.store.info, "a dictionary");
    return new RemoteDict(driver);
  }

  /** The same dictionary and cache, with queries that reject once this signal fires. */
  withSignal(signal: AbortSignal): RemoteDict<V> {
    return new RemoteDict(this.#driver.withSignal(signal));
  }

  /** The number of keys. */
  get size(): number {
    return this.#store.info.keys;
  }

  /** The file's format, and where its bytes go. */
  get info(): DictInfo {
    return this.#store.info;
  }

  /** Whether the key is present. */
  has(key: Key): Promise<boolean> {
    return this.#run(() => lookUp(key, false, (bytes) => this.#store.has(bytes, bytes.length)));
  }

  /** The key's value, or `undefined` when it is absent. */
  get(key: Key): Promise<V | undefined> {
    return this.#find(key, (slot, bytes) => slot.value(bytes) as V);
  }

  /**
   * The values of many keys, in the order asked, with `undefined` for each that is absent. Their
   * pages are read together.
   *
   * @example
   * ```ts
   * import { encode } from "@trp/triepack";
   * import { RemoteDict } from "@trp/triepack/edge";
   * import { assertEquals } from "@std/assert";
   *
   * const file = new Blob([encode({ car: 1, cat: 3 }, { format: "dense" })]);
   * const remote = await RemoteDict.open<number>(file);
   * assertEquals(await remote.getMany(["cat", "dog", "car"]), [3, undefined, 1]);
   * ```
   */
  async getMany(keys: Iterable<Key>): Promise<(V | undefined)[]> {
    const asked = listOf("keys", keys);
    const take: Take<V> = (slot, bytes) => detach(slot.value(bytes) as V);
    const tasks = asked.map((key) => this.#finding(key, take));
    return await this.#driver.runAll(tasks, asked.map(sortKeyOf));
  }

  /** The key's value with its stored type, or `undefined` when it is absent. */
  getTyped(key: Key): Promise<TypedValue | undefined> {
    return this.#find(key, (slot, bytes) => slot.typed(bytes));
  }

  /** The bytes of a string or blob; `undefined` when the key is absent or has another type. */
  getBytes(key: Key): Promise<Uint8Array | undefined> {
    return this.#find(key, (slot) => slot.bytes());
  }

  /** The entries in a range, or all of them. */
  entries(range?: KeyRange): AsyncIterableIterator<[string, V]> {
    return this.#iterate(scanRange(this.#store, readEntry as Reader<[string, V]>, range));
  }

  /** The keys in a range, or all of them. */
  keys(range?: KeyRange): AsyncIterableIterator<string> {
    return this.#iterate(scanRange(this.#store, readKey, range));
  }

  /** The values of the keys in a range, or of all keys. */
  values(range?: KeyRange): AsyncIterableIterator<V> {
    return this.#iterate(scanRange(this.#store, readValue as Reader<V>, range));
  }

  /** The entries exactly as stored, for keys that need not be text. */
  rawEntries(range?: KeyRange): AsyncIterableIterator<[Uint8Array, TypedValue]> {
    return this.#iterate(scanRange(this.#store, readRawEntry, range));
  }

  /** All entries. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[string, V]> {
    return this.entries();
  }

  /** The number of keys within the bounds. */
  count(bounds?: KeyBounds): Promise<number> {
    return this.#run(() => count(this.#store, bounds));
  }

  /** The key's place in order, from 0, or -1 when it is absent. */
  indexOf(key: Key): Promise<number> {
    return this.#run(() => lookUp(key, -1, (bytes) => this.#store.indexOf(bytes, bytes.length)));
  }

  /** The entry at a place in order, or `undefined` when there is none, as at -1. */
  at(index: number): Promise<[string, V] | undefined> {
    return this.#run(() => entryAt(this.#store.cursor(), index) as Task<[string, V] | undefined>);
  }

  /**
   * The last entry at or below the key, or `undefined` when there is none. Its key is bytes if the
   * given one is, else text.
   */
  floor<K extends Key>(key: K): Promise<[K extends string ? string : Uint8Array, V] | undefined> {
    return this.#nearest(floor, key);
  }

  /** The first entry at or above the key, in the form that {@linkcode RemoteDict.floor} gives. */
  ceiling<K extends Key>(key: K): Promise<[K extends string ? string : Uint8Array, V] | undefined> {
    return this.#nearest(ceiling, key);
  }

  /** The entries whose keys begin the text, shortest first. */
  prefixesOf(text: Key): AsyncIterableIterator<[string, V]> {
    return this.#iterate(scanPrefixes(this.#store, readEntry as Reader<[string, V]>, text));
  }

  /** The entry with the longest key that begins the text, or `undefined` when none does. */
  longestPrefix(text: Key): Promise<[string, V] | undefined> {
    return this.#run(() => longestPrefix(this.#store, readEntry as Reader<[string, V]>, text));
  }

  /** The entries within a few edits of the query: nearest first, then by key. */
  fuzzy(query: string, options?: FuzzyOptions): Promise<FuzzyMatch<V>[]> {
    return this.#run(() => fuzzy(this.#store, readValue as Reader<V>, query, options));
  }

  /** The entries whose whole key matches a glob, as `Dict.match` reads it. */
  match(glob: string): AsyncIterableIterator<[string, V]> {
    return this.#iterate(scanGlob(this.#store, readEntry as Reader<[string, V]>, glob));
  }

  #nearest<T>(query: typeof floor, key: Key): Promise<T | undefined> {
    const read = (cursor: Cursor) => [readKeyLike(key, cursor), readValue(cursor)];
    return this.#run(() => query(this.#store, read as Reader<T>, key));
  }

  #find<T>(key: Key, take: Take<T>): Promise<T | undefined> {
    return this.#run(() => this.#finding(key, take));
  }

  #finding<T>(key: Key, take: Take<T>): Task<T | undefined> {
    return lookUp(key, undefined, (bytes) => {
      const slot = this.#store.get(bytes, bytes.length);
      return slot && take(slot, bytes);
    });
  }

  /** The task is made in here, so that a bad argument rejects the promise. */
  async #run<T>(makeTask: () => Task<T>): Promise<T> {
    return detach(await this.#driver.run(makeTask()));
  }

  #iterate<T>(scan: Scan<T>): AsyncIterableIterator<T> {
    return this.#driver.iterate(() => detach(scan()));
  }
}

/** Makes a result of a key's value. The key is for an error's message. */
type Take<T> = (slot: ValueSlot, key: Uint8Array) => T;

/** Enough of a key to find its page by. */
const SORT_KEY_BYTES = 64;

function sortKeyOf(key: Key): string {
  return typeof key === "string" ? key : String.fromCharCode(...key.subarray(0, SORT_KEY_BYTES));
}

/** Copies the key, which the caller may change while the task waits. */
function lookUp<T>(key: Key, absent: T, read: (key: Uint8Array) => T): Task<T> {
  const bytes = keyBytes(key);
  return () => bytes ? read(bytes) : absent;
}
