import {
  ceiling,
  floor,
  fuzzy,
  iterate,
  longestPrefix,
  type OrderedKeys,
  type Reader,
  run,
  scanGlob,
  scanPrefixes,
} from "../../core/internal.ts";
import type { FuzzyMatch, FuzzyOptions, Key, KeyBounds, KeyRange } from "../../core/mod.ts";
import { asValues, type Form } from "../read/forms.ts";
import type { Members } from "../types.ts";
import type { MemberKeys } from "./member_keys.ts";
import { SiftingNameCursor } from "./name_sift.ts";

/** The members of an object in a file that is in memory. */
export class LocalMembers<V> implements Members<V> {
  readonly #keys: MemberKeys;
  readonly #form: Form<V>;
  /** The names, as fuzzy search and globs go through them. */
  readonly #searched: OrderedKeys;
  #size: number | undefined;

  constructor(keys: MemberKeys) {
    this.#keys = keys;
    this.#form = asValues(keys.reader);
    const { reader, object } = keys;
    const canSift = !reader.plain && reader.source.store.info.format === "dense";
    this.#searched = canSift ? { cursor: () => new SiftingNameCursor(object, true) } : keys.names;
  }

  get size(): number {
    return this.#size ??= this.count();
  }

  has(name: Key): boolean {
    return run(this.#keys.has(name));
  }

  get(name: Key): V | undefined {
    return run(this.#keys.get(name, this.#form));
  }

  entries(range?: KeyRange): IterableIterator<[string, V]> {
    return iterate(this.#keys.scanRange(this.#entry(), range));
  }

  keys(range?: KeyRange): IterableIterator<string> {
    return iterate(this.#keys.scanRange(this.#keys.readName, range));
  }

  values(range?: KeyRange): IterableIterator<V> {
    return iterate(this.#keys.scanRange(this.#keys.valueReader(this.#form), range));
  }

  [Symbol.iterator](): IterableIterator<[string, V]> {
    return this.entries();
  }

  count(bounds?: KeyBounds): number {
    return run(this.#keys.count(bounds));
  }

  floor<K extends Key>(name: K): [K extends string ? string : Uint8Array, V] | undefined {
    return run(floor(this.#keys.names, this.#entry<never>(name), name));
  }

  ceiling<K extends Key>(name: K): [K extends string ? string : Uint8Array, V] | undefined {
    return run(ceiling(this.#keys.names, this.#entry<never>(name), name));
  }

  prefixesOf(text: Key): IterableIterator<[string, V]> {
    return iterate(scanPrefixes(this.#keys.names, this.#entry(), text));
  }

  longestPrefix(text: Key): [string, V] | undefined {
    return run(longestPrefix(this.#keys.names, this.#entry(), text));
  }

  fuzzy(query: string, options?: FuzzyOptions): FuzzyMatch<V>[] {
    return run(fuzzy(this.#searched, this.#keys.valueReader(this.#form), query, options));
  }

  match(glob: string): IterableIterator<[string, V]> {
    return iterate(scanGlob(this.#searched, this.#entry(), glob));
  }

  #entry<K = string>(like?: Key): Reader<[K, V]> {
    return this.#keys.entryReader(this.#form, like);
  }
}
