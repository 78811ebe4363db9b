// What merge, diff and patch work on: a dictionary's entries, or the children of a document's root.

import { type Cursor, run, type Store, toTask } from "../../core/internal.ts";
import { ARRAY, OBJECT } from "../layout.ts";
import { openMembers } from "../members/member_keys.ts";
import type { Step } from "../path.ts";
import { checkGaps } from "../read/array_length.ts";
import { textAt } from "../read/lookup.ts";
import { badOrder, placesByRank, storedOrder } from "../read/order.ts";
import type { JsonReader } from "../read/reader.ts";
import type { KeyCursor } from "../write/key_cursor.ts";
import { type Payload, PayloadBuffer } from "../write/payloads.ts";

export const ROOTS = ["dictionary", "object", "array", "scalar"] as const;

/** What a file holds. */
export interface Layout {
  readonly root: typeof ROOTS[number];
  readonly keepsOrder: boolean;
}

/** A file to read. */
export interface Input {
  readonly reader: JsonReader;
  /** Turns a fault in this file into the error to throw, which should say which file it was. */
  blame(error: unknown): unknown;
}

/** A value of one of the stored types, or else JSON text. */
export type MemberValue = Payload | string;

/** An object's members come in the order of their names, and an array's items by `indexKey`. */
export interface MemberCursor extends KeyCursor {
  /** Where the member stands in the source order. */
  readonly place: number;
  value(): MemberValue;
}

export function layoutOf({ plain, source: { root, ordered } }: JsonReader): Layout {
  const kind = root === OBJECT ? "object" : root === ARRAY ? "array" : "scalar";
  return { root: plain ? "dictionary" : kind, keepsOrder: ordered };
}

export function hasNames({ root }: Layout): boolean {
  return root === "dictionary" || root === "object";
}

/** Whether the keys of one layout mean the same in another. */
export function sharesKeys(a: Layout, b: Layout): boolean {
  return hasNames(a) ? hasNames(b) : a.root === b.root;
}

/** The members of a file that is no scalar. */
export function membersOf(input: Input): MemberCursor {
  const { reader } = input;
  if (reader.plain) return new StoredEntries(input);
  return blamed(input, () => reader.source.root === ARRAY ? new Items(input) : new Members(input));
}

export const NO_MEMBERS: MemberCursor = {
  next: (): boolean => false,
  value: (): string => "null",
  key: new Uint8Array(0),
  keyLength: 0,
  place: 0,
  bytesRead: 0,
  totalBytes: 0,
};

/** The value at a path of a document. The reference can leave out an item, which is then `null`. */
export function valueAt(input: Input, path: readonly Step[], buffer: PayloadBuffer): MemberValue {
  const listed = blamed(input, () => run(textAt(input.reader, path)));
  if (listed === undefined) return buffer.set(null);
  return listed.stored ? buffer.set(listed.stored) : listed.json;
}

export const INDEX_KEY_BYTES = 5;

/** Writes an index so that the order of the bytes is that of the numbers. */
export function indexKey(index: number, into: Uint8Array): Uint8Array {
  for (let i = INDEX_KEY_BYTES - 1; i >= 0; i--, index = Math.floor(index / 0x100)) {
    into[i] = index % 0x100;
  }
  return into;
}

export function indexOfKey(key: Uint8Array): number {
  let index = 0;
  for (let i = 0; i < INDEX_KEY_BYTES; i++) index = index * 0x100 + key[i];
  return index;
}

/** Every key of a file as it is stored, be it a path or metadata. */
export class StoredEntries implements MemberCursor {
  place: number = -1;
  key: Uint8Array = new Uint8Array(0);
  keyLength: number = 0;
  shared: number = 0;
  readonly totalBytes: number;
  readonly #cursor: Cursor;
  readonly #input: Input;
  readonly #buffer: PayloadBuffer = new PayloadBuffer();

  constructor(input: Input) {
    const { store } = input.reader.source;
    this.#input = input;
    this.#cursor = store.cursor();
    this.totalBytes = store.info.bytes;
  }

  get bytesRead(): number {
    return shareOf(this.#input.reader.source.store, this.place);
  }

  next(): boolean {
    const cursor = this.#cursor;
    try {
      if (!(++this.place === 0 ? cursor.seekIndex(0) : cursor.next())) return false;
    } catch (error) {
      throw this.#input.blame(error);
    }
    this.key = cursor.key;
    this.keyLength = cursor.length;
    this.shared = cursor.shared;
    return true;
  }

  value(): Payload {
    try {
      return this.#buffer.setSlot(this.#cursor.value());
    } catch (error) {
      throw this.#input.blame(error);
    }
  }
}

class Members implements MemberCursor {
  readonly totalBytes: number;
  readonly #input: Input;
  readonly #cursor: Cursor;
  readonly #readName: (cursor: Cursor) => string;
  readonly #buffer: PayloadBuffer = new PayloadBuffer();
  readonly #places: ArrayLike<number> | undefined;
  #rank: number = -1;
  #hasEnded: boolean = false;

  constructor(input: Input) {
    const { names, readName, object } = run(openMembers(input.reader))!;
    const order = storedOrder(object);
    this.#input = input;
    this.#cursor = names.cursor();
    this.#readName = readName;
    this.#places = order && placesByRank(order);
    this.totalBytes = input.reader.source.store.info.bytes;
  }

  get key(): Uint8Array {
    return this.#cursor.key;
  }

  get keyLength(): number {
    return this.#cursor.length;
  }

  get place(): number {
    return this.#places?.[this.#rank] ?? this.#rank;
  }

  /** A name lies near its keys, which is close enough for progress. */
  get bytesRead(): number {
    if (this.#rank < 0 || this.#hasEnded) return this.#hasEnded ? this.totalBytes : 0;
    const { store } = this.#input.reader.source;
    return shareOf(store, blamed(this.#input, () => store.rank(this.key, this.keyLength)));
  }

  next(): boolean {
    return blamed(this.#input, () => {
      const found = ++this.#rank === 0
        ? this.#cursor.seek(new Uint8Array(0), 0)
        : this.#cursor.next();
      if (this.#places && found !== this.#rank < this.#places.length) badOrder();
      this.#hasEnded = !found;
      return found;
    });
  }

  value(): MemberValue {
    const name = blamed(this.#input, () => this.#readName(this.#cursor));
    return valueAt(this.#input, [name], this.#buffer);
  }
}

class Items implements MemberCursor {
  place: number = -1;
  readonly key: Uint8Array = new Uint8Array(INDEX_KEY_BYTES);
  readonly keyLength: number = INDEX_KEY_BYTES;
  readonly totalBytes: number;
  readonly #input: Input;
  readonly #length: number;
  readonly #buffer: PayloadBuffer = new PayloadBuffer();

  constructor(input: Input) {
    this.#input = input;
    this.#length = run(toTask(input.reader.arrayLength([], true)))!;
    checkGaps(input.reader.source, this.#length, []);
    this.totalBytes = input.reader.source.store.info.bytes;
  }

  get bytesRead(): number {
    return Math.max(0, this.place) / Math.max(1, this.#length) * this.totalBytes;
  }

  next(): boolean {
    indexKey(++this.place, this.key);
    return this.place < this.#length;
  }

  value(): MemberValue {
    return valueAt(this.#input, [this.place], this.#buffer);
  }
}

/** About how many of a file's bytes hold so many of its keys. */
function shareOf({ info }: Store, keys: number): number {
  return Math.max(0, keys) / Math.max(1, info.keys) * info.bytes;
}

function blamed<T>(input: Input, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw input.blame(error);
  }
}
