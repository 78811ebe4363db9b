// The order of an object's members: by name, or as a stored permutation of that says.

import { unzigzag } from "../../bitstream/varint.ts";
import { corrupt, type Cursor, encodeUtf8 } from "../../core/internal.ts";
import { ORDER_END, ORDER_PREFIX } from "../layout.ts";
import { type Branch, type Container, startsWith } from "./branch.ts";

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

/** An order holds, for each member, how far its rank is from the one after the last member's. */
export function* ranksIn(order: Uint8Array): Generator<number> {
  for (let at = 0, rank = -1; at < order.length;) {
    let stored = 0;
    for (let weight = 1, more = true; more; weight *= 0x80) {
      stored += (order[at] & 0x7f) * weight;
      more = order[at++] > 0x7f;
    }
    if (at > order.length) badOrder();
    yield rank += 1 + (unzigzag(stored) as number);
  }
}

function permute(sorted: number[], order: Uint8Array): number[] {
  const places: number[] = [];
  for (const rank of ranksIn(order)) {
    if (!(sorted[rank] >= 0)) badOrder();
    places.push(sorted[rank]);
    sorted[rank] = -1;
  }
  return places.length === sorted.length ? places : badOrder();
}

/** What the keys of the orders in a container start with; with 1 more byte, its own order's key. */
function orderKey({ prefix, shared }: Container, more: number): Uint8Array {
  const key = new Uint8Array(ORDER_PREFIX.length + shared + more).fill(ORDER_END);
  key.set(prefix.subarray(0, shared), encodeUtf8(ORDER_PREFIX, key, 0));
  return key;
}

/** An object's order, if that is not the order of its names. It is one read. */
export function storedOrder(object: Container): Uint8Array | undefined {
  if (!object.source.ordered) return undefined;
  const key = orderKey(object, 1);
  const slot = object.source.store.get(key, key.length);
  return slot && (slot.type === "blob" ? slot.bytes() : badOrder());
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
  readonly #prefix: Uint8Array;
  #state: "unsought" | "taken" | "moved" | "ready" | "ended" = "unsought";
  #order: Uint8Array | undefined;
  /** How many bytes of the next order's path are known to equal the walk's key. */
  #matched: number = 0;

  constructor(branch: Branch) {
    this.#cursor = branch.orderCursor ?? branch.source.store.cursor();
    this.#prefix = orderKey(branch, 0);
  }

  /** Makes one read towards the next order, or returns `false` if `take` may be called. */
  load(): boolean {
    const cursor = this.#cursor;
    const prefix = this.#prefix;
    if (this.#state === "unsought") {
      const found = cursor.seek(prefix, prefix.length) && startsWith(cursor, prefix, prefix.length);
      this.#state = found ? "moved" : "ended";
    } else if (this.#state === "taken") {
      this.#state = cursor.next() && cursor.shared >= prefix.length ? "moved" : "ended";
      this.keep(cursor.shared - ORDER_PREFIX.length);
    } else if (this.#state === "moved") {
      const slot = cursor.value();
      this.#order = slot.type === "blob" ? slot.bytes() : badOrder();
      this.#state = "ready";
    } else return false;
    return true;
  }

  /** Notes that the walk has moved to a key that keeps only `shared` bytes of the last. */
  keep(shared: number): void {
    if (shared < this.#matched) this.#matched = shared;
  }

  /** The order of the object whose members' keys start with the first `length` bytes of `key`. */
  take(key: Uint8Array, length: number): Uint8Array | undefined {
    const cursor = this.#cursor;
    const last = ORDER_PREFIX.length + length;
    if (this.#state !== "ready" || cursor.length !== last + 1 || cursor.key[last] !== ORDER_END) {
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
