// The fast path to a record: a container of modest size below the root. It seeks once, on a cursor
// that it keeps, and makes no task. It reports no fault of its own: on anything out of the ordinary
// it declines, and `rebuild` then gives the value or the right error.
//
// A record's longer strings may be slices of one text, which then lives as long as any of them.

import { TriePackError } from "../../bitstream/error.ts";
import {
  AT_PREFIX,
  type Cursor,
  DenseStore,
  encodeUtf8,
  GAVE_UP,
  MAX_SUFFIX_BYTES,
  NO_KEY,
  ROOT_KEY,
  sharedLength,
  Subtree,
} from "../../core/internal.ts";
import { DOT, MAX_DEPTH, OPEN, ORDER_END, ORDER_PREFIX } from "../layout.ts";
import { seekItem, startsWith } from "../read/branch.ts";
import { leafValue } from "../read/leaf.ts";
import { badOrder } from "../read/order.ts";
import type { Source } from "../read/source.ts";
import { RecordBuilder, type RecordOrders } from "./builder.ts";
import { Fields } from "./fields.ts";

export const DECLINED: unique symbol = Symbol();

/** A step takes a byte or more, so no record below a path this long can nest too deep. */
const MAX_PATH_BYTES = MAX_DEPTH - MAX_SUFFIX_BYTES - 1;
/** More than the limits of a subtree let a record take. */
const NO_LIMIT = 1 << 29;

/** A field costs as much to learn as it saves in about this many uses. */
const USES_TO_PAY = 4;
/** Where fields have not paid, so many reads are declined for each that was tried. */
const REST_PER_READ = 16;

let entries: Subtree | undefined;

export class RecordReader {
  readonly #source: Source;
  readonly #maxBytes: number;
  readonly #cursor: Cursor;
  readonly #dense: DenseStore["values"] | undefined;
  #fields!: Fields;
  #builder!: RecordBuilder;
  /** Since the fields were last forgotten: how many records were tried, and their entries. */
  #reads: number = 0;
  #uses: number = 0;
  #rest: number = 0;
  #orderKey: Uint8Array | undefined;

  constructor(source: Source, maxBytes: number = NO_LIMIT) {
    const { store } = source;
    this.#source = source;
    this.#maxBytes = Math.min(maxBytes, NO_LIMIT);
    this.#cursor = store.cursor();
    this.#dense = store instanceof DenseStore ? store.values : undefined;
    this.#forget();
  }

  /**
   * The value whose path is spelt in the first `length` bytes, `undefined` if there is none, or
   * `DECLINED`. It may overwrite the two bytes after the path. After `MissingBytes` it starts over.
   */
  read(path: Uint8Array, length: number): unknown {
    if (this.#fields.isFull) this.#forget();
    if (this.#rest > 0) {
      this.#rest--;
      return DECLINED;
    }
    try {
      return this.#find(path, length);
    } catch (error) {
      if (error instanceof TriePackError) return DECLINED;
      throw error;
    }
  }

  #find(path: Uint8Array, length: number): unknown {
    const cursor = this.#cursor;
    if (!cursor.seek(path, length)) return undefined;
    if (sharedLength(cursor.key, cursor.length, path, length) < length) return undefined;
    if (cursor.length === length) return leafValue(cursor.value(), false);
    // Longer names may lie before an object's keys, and between those and an array's.
    for (let byte; (byte = cursor.key[length]) !== DOT && byte !== OPEN;) {
      if (byte > OPEN || !cursor.skip(length, byte < DOT ? DOT : OPEN)) return undefined;
      if (cursor.shared < length) return undefined;
    }
    return length > MAX_PATH_BYTES ? DECLINED : this.#build(path, length) ?? DECLINED;
  }

  #build(path: Uint8Array, length: number): object | undefined {
    const cursor = this.#cursor;
    const { ordered } = this.#source;
    const separator = cursor.key[length];
    this.#reads++;
    const outcome = (entries ??= new Subtree()).read(
      cursor,
      length,
      this.#fields.keys,
      this.#dense,
    );
    if (outcome === GAVE_UP) return undefined;
    this.#uses += entries.count;
    // Without escapes, the reference may have stored an array under the same path as an object.
    const mayClash = outcome === AT_PREFIX && separator === DOT;
    if (mayClash && seekItem(cursor, path, length)) return undefined;
    path[length] = separator;
    const orders = ordered ? this.#readOrders(path, length) : undefined;
    return this.#builder.build(entries, orders, this.#maxBytes);
  }

  /** The stored orders of the record whose path, and then separator, are in `path`. */
  #readOrders(path: Uint8Array, length: number): RecordOrders | undefined {
    const cursor = this.#cursor;
    const prefix = this.#orderKey ??= new Uint8Array(ORDER_PREFIX.length + MAX_PATH_BYTES + 1);
    const base = encodeUtf8(ORDER_PREFIX, prefix, 0) + length;
    for (let i = 0; i <= length; i++) prefix[ORDER_PREFIX.length + i] = path[i];
    if (!cursor.seek(prefix, base + 1) || !startsWith(cursor, prefix, base + 1)) return undefined;
    const orders: RecordOrders = new Map();
    do {
      const last = cursor.length - 1;
      let key = ROOT_KEY;
      for (let at = base; at < last && key !== NO_KEY; at++) {
        key = this.#fields.keys.child(key, cursor.key[at]);
      }
      const slot = cursor.value();
      const fits = key !== NO_KEY && cursor.key[last] === ORDER_END;
      if (!fits || slot.type !== "blob" || slot.end - slot.start > 2 * entries!.count) badOrder();
      orders.set(key, slot.bytes()!);
    } while (cursor.next() && cursor.shared > base);
    return orders;
  }

  /** Starts afresh. If every record has had names of its own, `rebuild` is faster for a while. */
  #forget(): void {
    const hasPaid = this.#uses >= USES_TO_PAY * (this.#fields?.count ?? 0);
    this.#rest = hasPaid ? 0 : REST_PER_READ * this.#reads;
    this.#reads = this.#uses = 0;
    this.#fields = new Fields(this.#source.spelling);
    this.#builder = new RecordBuilder(this.#fields);
  }
}
