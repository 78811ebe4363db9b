// The order of an object's members: by name, or as a stored permutation of that says.

import { unzigzag } from "../../bitstream/varint.ts";
import {
  ByteReader,
  corrupt,
  type Cursor,
  encodeUtf8,
  pooledBytes,
  type ValueSlot,
} from "../../core/internal.ts";
import { ORDER_END, ORDER_PREFIX } from "../layout.ts";
import { type Container, startsWith } from "./branch.ts";

/** For up to this many, a plain array is quicker to make than a typed one. */
const FEW_MEMBERS = 1 << 10;

/** Compares by code point, which is the order of UTF-8; `<` would misplace surrogate pairs. */
export function compareNames(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  for (let i = 0; i < most; i++) {
    const difference = a.codePointAt(i)! - b.codePointAt(i)!;
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/**
 * The places from `from` up to `to` in the order that their names should come, or `undefined` if
 * they are in it. Key order is not name order: `a-b` sorts before `a.x`, but after `a`.
 */
export function arrange(
  names: readonly string[],
  from: number,
  to: number,
  order: Uint8Array | undefined,
  onRepeat: (name: string) => never,
): number[] | undefined {
  let rising = from + 1;
  while (rising < to && compareNames(names[rising - 1], names[rising]) < 0) rising++;
  if (rising >= to && order === undefined) return undefined;
  const places: number[] = [];
  for (let i = from; i < to; i++) places.push(i);
  if (rising < to) {
    places.sort(byName(names));
    for (let i = 1; i < places.length; i++) {
      if (names[places[i - 1]] === names[places[i]]) onRepeat(names[places[i]]);
    }
  }
  return order === undefined ? places : permute(places, order);
}

/** Apart from `arrange`, where a closure would cost an allocation for every object. */
function byName(names: readonly string[]): (a: number, b: number) => number {
  return (a, b) => compareNames(names[a], names[b]);
}

/**
 * Decodes a stored order into each member's place in it, by the rank of its name. An order holds,
 * for each member, how far its rank is from the one after the last member's.
 */
export function placesByRank(order: Uint8Array): ArrayLike<number> {
  let count = 0;
  for (let i = 0; i < order.length; i++) if (order[i] < 0x80) count++;
  const places = count > FEW_MEMBERS ? new Int32Array(count) : new Array<number>(count);
  places.fill(-1);
  const reader = new ByteReader(order);
  for (let place = 0, rank = -1; place < count; place++) {
    rank += 1 + (unzigzag(reader.varint()) as number);
    if (places[rank] !== -1) badOrder();
    places[rank] = place;
  }
  return reader.at === order.length ? places : badOrder();
}

function permute(sorted: number[], order: Uint8Array): number[] {
  const places = placesByRank(order);
  if (places.length !== sorted.length) badOrder();
  const permuted = sorted.slice();
  for (let rank = 0; rank < sorted.length; rank++) permuted[places[rank]] = sorted[rank];
  return permuted;
}

/** What the keys of the orders in a container start with, and then the end of its own order's. */
function orderKey(prefix: Uint8Array, shared: number): Uint8Array {
  const key = pooledBytes(ORDER_PREFIX.length + shared + 1);
  const at = encodeUtf8(ORDER_PREFIX, key, 0);
  for (let i = 0; i < shared; i++) key[at + i] = prefix[i];
  key[at + shared] = ORDER_END;
  return key;
}

function orderIn(slot: ValueSlot): Uint8Array {
  return slot.type === "blob" ? slot.bytes()! : badOrder();
}

/** An object's order, if that is not the order of its names. It is one read. */
export function storedOrder({ source, prefix, shared }: Container): Uint8Array | undefined {
  if (!source.ordered) return undefined;
  const key = orderKey(prefix, shared);
  const slot = source.store.get(key, key.length);
  return slot && orderIn(slot);
}

export function badOrder(): never {
  corrupt("a stored order of members does not fit its JSON document");
}

/**
 * The stored orders within a branch. Their keys come in the order in which a walk of the branch
 * meets their objects, so one cursor keeps step with the walk, and no path is compared twice.
 */
export class Orders {
  readonly #cursor: Cursor;
  readonly #key: Uint8Array;
  #state: "unsought" | "taken" | "moved" | "ready" | "ended" = "unsought";
  #order: Uint8Array | undefined;
  /** How many bytes of the next order's path are known to equal the walk's key. */
  #matched: number = 0;

  /** The branch's keys start with the first `shared` bytes of `prefix`. */
  constructor(cursor: Cursor, prefix: Uint8Array, shared: number) {
    this.#cursor = cursor;
    this.#key = orderKey(prefix, shared);
  }

  /** Makes one read towards the next order, or returns `false` if `take` may be called. */
  load(): boolean {
    const cursor = this.#cursor;
    const length = this.#key.length - 1;
    if (this.#state === "unsought") {
      const found = cursor.seek(this.#key, length) && startsWith(cursor, this.#key, length);
      this.#state = found ? "moved" : "ended";
    } else if (this.#state === "taken") {
      this.#state = cursor.next() && cursor.shared >= length ? "moved" : "ended";
      this.keep(cursor.shared - ORDER_PREFIX.length);
    } else if (this.#state === "moved") {
      if (cursor.key[cursor.length - 1] !== ORDER_END) badOrder();
      this.#order = orderIn(cursor.value());
      this.#state = "ready";
    } else return false;
    return true;
  }

  /** The next order, whatever its object, for a caller that starts over after `MissingBytes`. */
  next(): Uint8Array | undefined {
    while (this.load());
    if (this.#state === "ended") return undefined;
    this.#state = "taken";
    return this.#order;
  }

  /** Notes that the walk has moved to a key that keeps only `shared` bytes of the last. */
  keep(shared: number): void {
    if (shared < this.#matched) this.#matched = shared;
  }

  /** The order of the object whose members' keys start with the first `length` bytes of `key`. */
  take(key: Uint8Array, length: number): Uint8Array | undefined {
    const cursor = this.#cursor;
    if (this.#state !== "ready" || cursor.length !== ORDER_PREFIX.length + length + 1) {
      return undefined;
    }
    for (; this.#matched < length; this.#matched++) {
      if (cursor.key[ORDER_PREFIX.length + this.#matched] !== key[this.#matched]) return undefined;
    }
    this.#state = "taken";
    return this.#order;
  }

  /** Requires that every order has met its object. */
  finish(): void {
    if (this.#state !== "ended") badOrder();
  }
}
