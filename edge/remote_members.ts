import {
  ceiling,
  floor,
  fuzzy,
  longestPrefix,
  type Reader,
  scanGlob,
  scanPrefixes,
  type Task,
} from "../core/internal.ts";
import type { FuzzyMatch, FuzzyOptions, Key, KeyBounds, KeyRange } from "../core/mod.ts";
import type { Form, MemberKeys } from "../json/internal.ts";
import type { Driver } from "./driver.ts";
import { listOf } from "./many.ts";

/**
 * The queries of `Members`, on one object of a remote document.
 *
 * @example
 * ```ts
 * import { RemoteJsonDocument } from "@trp/triepack/edge";
 * import { encodeJson } from "@trp/triepack/json";
 * import { assertEquals } from "@std/assert";
 *
 * const rules = { "/blog/": { to: "/news/", status: 301 }, "/a.html": { to: "/a", status: 302 } };
 * const doc = await RemoteJsonDocument.open(new Blob([encodeJson(rules, { format: "dense" })]));
 * const redirects = (await doc.members<{ to: string; status: number }>())!;
 * assertEquals((await redirects.get("/a.html"))?.status, 302);
 * assertEquals(await redirects.getMany(["/b.html", "/blog/"]), [undefined, rules["/blog/"]]);
 * assertEquals(await redirects.longestPrefix("/blog/hello"), ["/blog/", rules["/blog/"]]);
 * ```
 */
export interface RemoteMembers<V = unknown> extends AsyncIterable<[string, V]> {
  /** The number of members. They are counted the first time, which reads the object's pages. */
  readonly size: Promise<number>;
  /** Whether there is a member of this name. */
  has(name: Key): Promise<boolean>;
  /** The member's value, or `undefined` when there is none. */
  get(name: Key): Promise<V | undefined>;
  /** The values of several members, in the order asked. They are fetched together. */
  getMany(names: Iterable<Key>): Promise<(V | undefined)[]>;
  /** The members in a range of names, or all of them. */
  entries(range?: KeyRange): AsyncIterableIterator<[string, V]>;
  /** The names in a range, or all of them. */
  keys(range?: KeyRange): AsyncIterableIterator<string>;
  /** The values of the members in a range, or of all members. */
  values(range?: KeyRange): AsyncIterableIterator<V>;
  /** All members. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[string, V]>;
  /** The number of members within the bounds, or of all, at the cost of a skip each. */
  count(bounds?: KeyBounds): Promise<number>;
  /** The last member at or below the name, if any. Its name is bytes if the given one is. */
  floor<K extends Key>(name: K): Promise<[K extends string ? string : Uint8Array, V] | undefined>;
  /** The first member at or above the name, if any. Its name is bytes if the given one is. */
  ceiling<K extends Key>(name: K): Promise<[K extends string ? string : Uint8Array, V] | undefined>;
  /** The members whose names begin the text, shortest first. */
  prefixesOf(text: Key): AsyncIterableIterator<[string, V]>;
  /** The member with the longest name that begins the text, or `undefined` when none does. */
  longestPrefix(text: Key): Promise<[string, V] | undefined>;
  /** The members whose names are within a few edits of the query: nearest first, then by name. */
  fuzzy(query: string, options?: FuzzyOptions): Promise<FuzzyMatch<V>[]>;
  /** The members whose whole name matches a glob, as `Dict.match` reads it. */
  match(glob: string): AsyncIterableIterator<[string, V]>;
}

export class PagedMembers<V> implements RemoteMembers<V> {
  readonly #driver: Driver;
  readonly #keys: MemberKeys;
  readonly #form: Form<V>;
  #size: number | undefined;

  constructor(driver: Driver, keys: MemberKeys, form: Form<V>) {
    this.#driver = driver;
    this.#keys = keys;
    this.#form = form;
  }

  get size(): Promise<number> {
    if (this.#size !== undefined) return Promise.resolve(this.#size);
    return this.count().then((size) => this.#size = size);
  }

  has(name: Key): Promise<boolean> {
    return this.#run(() => this.#keys.has(name));
  }

  get(name: Key): Promise<V | undefined> {
    return this.#run(() => this.#keys.get(name, this.#form));
  }

  async getMany(names: Iterable<Key>): Promise<(V | undefined)[]> {
    const asked = listOf("names", names);
    const tasks = asked.map((name) => this.#keys.get(name, this.#form));
    return await this.#driver.runAll(tasks, asked.map(String));
  }

  entries(range?: KeyRange): AsyncIterableIterator<[string, V]> {
    return this.#driver.iterate(this.#keys.scanRange(this.#entry(), range));
  }

  keys(range?: KeyRange): AsyncIterableIterator<string> {
    return this.#driver.iterate(this.#keys.scanRange(this.#keys.readName, range));
  }

  values(range?: KeyRange): AsyncIterableIterator<V> {
    return this.#driver.iterate(this.#keys.scanRange(this.#value(), range));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<[string, V]> {
    return this.entries();
  }

  count(bounds?: KeyBounds): Promise<number> {
    return this.#run(() => this.#keys.count(bounds));
  }

  floor<K extends Key>(name: K): Promise<[K extends string ? string : Uint8Array, V] | undefined> {
    return this.#run(() => floor(this.#keys.names, this.#entry<never>(name), name));
  }

  ceiling<K extends Key>(
    name: K,
  ): Promise<[K extends string ? string : Uint8Array, V] | undefined> {
    return this.#run(() => ceiling(this.#keys.names, this.#entry<never>(name), name));
  }

  prefixesOf(text: Key): AsyncIterableIterator<[string, V]> {
    return this.#driver.iterate(scanPrefixes(this.#keys.names, this.#entry(), text));
  }

  longestPrefix(text: Key): Promise<[string, V] | undefined> {
    return this.#run(() => longestPrefix(this.#keys.names, this.#entry(), text));
  }

  fuzzy(query: string, options?: FuzzyOptions): Promise<FuzzyMatch<V>[]> {
    return this.#run(() => fuzzy(this.#keys.names, this.#value(), query, options));
  }

  match(glob: string): AsyncIterableIterator<[string, V]> {
    return this.#driver.iterate(scanGlob(this.#keys.names, this.#entry(), glob));
  }

  #value(): Reader<V> {
    return this.#keys.valueReader(this.#form);
  }

  #entry<K = string>(like?: Key): Reader<[K, V]> {
    return this.#keys.entryReader(this.#form, like);
  }

  /** The task is made in here, so that a bad argument rejects the promise. */
  async #run<T>(makeTask: () => Task<T>): Promise<T> {
    return await this.#driver.run(makeTask());
  }
}
