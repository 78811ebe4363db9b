import type { ValueSlot } from "../core/slot.ts";
import { keyBytes } from "../core/key.ts";
import { fuzzy } from "../core/query/fuzzy.ts";
import { scanGlob } from "../core/query/glob.ts";
import { count, entryAt } from "../core/query/order.ts";
import { longestPrefix, scanPrefixes } from "../core/query/prefixes.ts";
import { scanRange } from "../core/query/range.ts";
import { readEntry, readKey, readRawEntry, readValue } from "../core/query/readers.ts";
import type { Store } from "../core/store.ts";
import type { Scan, Task } from "../core/task.ts";
import type {
  DictInfo,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  TypedValue,
  Value,
} from "../core/types.ts";
import { detach } from "./detach.ts";
import { attachDriver, type Driver } from "./driver.ts";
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
export class RemoteDict implements AsyncIterable<[string, Value]> {
  readonly #driver: Driver;
  readonly #store: Store;

  private constructor(driver: Driver) {
    this.#driver = driver;
    this.#store = driver.store;
    attachDriver(this, driver);
  }

  /** Opens a dense file by reading its first pages, or a classic file by reading all of it. */
  static async open(
    source: string | URL | Blob | ByteSource,
    options?: RemoteOptions,
  ): Promise<RemoteDict> {
    return new RemoteDict(await openRemote(source, options));
  }

  /** The same dictionary and cache, with queries that reject once this signal fires. */
  withSignal(signal: AbortSignal): RemoteDict {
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
    return this.#lookUp(key, false, (bytes) => this.#store.has(bytes, bytes.length));
  }

  /** The key's value, or `undefined` when it is absent. */
  get(key: Key): Promise<Value | undefined> {
    return this.#find(key, (slot) => slot.value());
  }

  /** The key's value with its stored type, or `undefined` when it is absent. */
  getTyped(key: Key): Promise<TypedValue | undefined> {
    return this.#find(key, (slot) => slot.typed());
  }

  /** The bytes of a string or blob; `undefined` when the key is absent or has another type. */
  getBytes(key: Key): Promise<Uint8Array | undefined> {
    return this.#find(key, (slot) => slot.bytes());
  }

  /** The entries in a range, or all of them. */
  entries(range?: KeyRange): AsyncIterableIterator<[string, Value]> {
    return this.#iterate(scanRange(this.#store, readEntry, range));
  }

  /** The keys in a range, or all of them. */
  keys(range?: KeyRange): AsyncIterableIterator<string> {
    return this.#iterate(scanRange(this.#store, readKey, range));
  }

  /** The values of the keys in a range, or of all keys. */
  values(range?: KeyRange): AsyncIterableIterator<Value> {
    return this.#iterate(scanRange(this.#store, readValue, range));
  }

  /** The entries exactly as stored, for keys that need not be text. */
  rawEntries(range?: KeyRange): AsyncIterableIterator<[Uint8Array, TypedValue]> {
    return this.#iterate(scanRange(this.#store, readRawEntry, range));
  }

  /** All entries. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[string, Value]> {
    return this.entries();
  }

  /** The number of keys within the bounds. */
  count(bounds?: KeyBounds): Promise<number> {
    return this.#run(() => count(this.#store, bounds));
  }

  /** The key's place in order, from 0, or -1 when it is absent. */
  indexOf(key: Key): Promise<number> {
    return this.#lookUp(key, -1, (bytes) => this.#store.indexOf(bytes, bytes.length));
  }

  /** The entry at a place in order, or `undefined` when there is none, as at -1. */
  at(index: number): Promise<[string, Value] | undefined> {
    return this.#run(() => entryAt(this.#store.cursor(), index));
  }

  /** The entries whose keys begin the text, shortest first. */
  prefixesOf(text: Key): AsyncIterableIterator<[string, Value]> {
    return this.#iterate(scanPrefixes(this.#store, readEntry, text));
  }

  /** The entry with the longest key that begins the text, or `undefined` when none does. */
  longestPrefix(text: Key): Promise<[string, Value] | undefined> {
    return this.#run(() => longestPrefix(this.#store, text));
  }

  /** The entries within a few edits of the query: nearest first, then by key. */
  fuzzy(query: string, options?: FuzzyOptions): Promise<FuzzyMatch[]> {
    return this.#run(() => fuzzy(this.#store, query, options));
  }

  /** The entries whose whole key matches a glob, as `Dict.match` reads it. */
  match(glob: string): AsyncIterableIterator<[string, Value]> {
    return this.#iterate(scanGlob(this.#store, readEntry, glob));
  }

  #find<T>(key: Key, take: (slot: ValueSlot) => T): Promise<T | undefined> {
    return this.#lookUp(key, undefined, (bytes) => {
      const slot = this.#store.get(bytes, bytes.length);
      return slot && take(slot);
    });
  }

  #lookUp<T>(key: Key, absent: T, read: (key: Uint8Array) => T): Promise<T> {
    return this.#run(() => {
      const bytes = keyBytes(key);
      return () => bytes ? read(bytes) : absent;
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
