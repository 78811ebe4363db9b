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
  EMPTY_KEY,
  GAVE_UP,
  MAX_SUFFIX_BYTES,
  NO_KEY,
  Subtree,
} from "../../core/internal.ts";
import { DOT, MAX_DEPTH, ORDER_PREFIX, SCALAR } from "../layout.ts";
import { locate, seekItem, startsWith } from "../read/branch.ts";
import { leafValue } from "../read/leaf.ts";
import { badOrder, Orders } from "../read/order.ts";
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
const DECLINED_PER_TRY = 16;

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
  /** How many of the next reads are declined without a try. */
  #toDecline: number = 0;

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
    if (this.#toDecline > 0) {
      this.#toDecline--;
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
    if (!cursor.seek(path, length) || !startsWith(cursor, path, length)) return undefined;
    const kind = locate(cursor, path, length);
    if (kind === undefined) return undefined;
    if (kind === SCALAR) return leafValue(cursor.value(), false);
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
    const stored = new Orders(cursor, path, length + 1);
    let orders: RecordOrders | undefined;
    for (let order; (order = stored.next());) {
      let key = EMPTY_KEY;
      for (let at = ORDER_PREFIX.length + length; at < cursor.length - 1 && key !== NO_KEY; at++) {
        key = this.#fields.keys.child(key, cursor.key[at]);
      }
      if (key === NO_KEY || order.length > 2 * entries!.count) badOrder();
      (orders ??= new Map()).set(key, order);
    }
    return orders;
  }

  /** Starts afresh. If every record has had names of its own, `rebuild` is faster for a while. */
  #forget(): void {
    const hasPaid = this.#uses >= USES_TO_PAY * (this.#fields?.count ?? 0);
    this.#toDecline = hasPaid ? 0 : DECLINED_PER_TRY * this.#reads;
    this.#reads = this.#uses = 0;
    this.#fields = new Fields(this.#source.spelling);
    this.#builder = new RecordBuilder(this.#fields);
  }
}
