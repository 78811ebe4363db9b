import { checkPair, EntryBatch } from "./write/entry_batch.ts";
import { describe } from "./checks.ts";
import { encodeBatch, encodeOptions } from "./write/encode_sorted.ts";
import type { EncodeOptions, Key, TypedValue, Value } from "./types.ts";

/**
 * Collects entries in any order, and writes them as a file. Of equal keys, the last added stays.
 * Keys and values are copied as they are added.
 *
 * @example
 * ```ts
 * import { Dict, Encoder } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const encoder = new Encoder({ format: "dense" });
 * encoder.add("pi", { type: "float32", value: 3.140625 }).add("tau");
 * assertEquals([...Dict.open(encoder.build())], [["pi", 3.140625], ["tau", null]]);
 * ```
 */
export class Encoder {
  readonly #options: Required<EncodeOptions>;
  #batch: EntryBatch = new EntryBatch();

  /** Makes an empty encoder. */
  constructor(options?: EncodeOptions) {
    this.#options = encodeOptions(options);
  }

  /** The number of entries added, a repeated key counted each time. */
  get size(): number {
    return this.#batch.count;
  }

  /**
   * Adds an entry. A safe integer or a bigint is stored as `uint`, or as `int` when negative; any
   * other number as `float64`. An entry that is refused leaves the encoder as it was.
   */
  add(key: Key, value: Value | TypedValue = null): this {
    this.#batch.add(key, value);
    return this;
  }

  /** Writes the file. The entries stay, so more can be added and another file written. */
  build(): Uint8Array<ArrayBuffer> {
    return encodeBatch(this.#batch, this.#options);
  }

  /** Forgets every entry. */
  reset(): void {
    this.#batch = new EntryBatch();
  }
}

/**
 * Writes entries as a file: pairs from any iterable, such as a `Map`, or the members of an object.
 *
 * @example
 * ```ts
 * import { Dict, encode } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encode({ Leeds: 536_280, York: 141_685 }, { format: "dense" });
 * assertEquals(Dict.open(bytes).get("York"), 141_685);
 * ```
 */
export function encode<Members extends { [Name in keyof Members]: Value | TypedValue }>(
  entries: Members & object & { [Symbol.iterator]?: never },
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer>;
/** Writes pairs, or the members of a record, as a file. */
export function encode(
  entries: Iterable<readonly [Key, Value | TypedValue]> | Record<string, Value | TypedValue>,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer>;
export function encode(
  entries: Iterable<readonly [Key, Value | TypedValue]> | Record<string, Value | TypedValue>,
  options?: EncodeOptions,
): Uint8Array<ArrayBuffer> {
  // A promise or an async iterable has no members of its own, and would pass for an empty record.
  const kind = Object.prototype.toString.call(entries);
  const isIterable = typeof entries === "object" && entries !== null && Symbol.iterator in entries;
  if (!isIterable && (kind !== "[object Object]" || Symbol.asyncIterator in entries)) {
    throw new TypeError(`Cannot encode: got ${describe(entries)}, expected pairs or an object`);
  }
  const encoder = new Encoder(options);
  for (const entry of isIterable ? entries : Object.entries(entries)) {
    checkPair(entry, "encodeKeys takes keys");
    encoder.add(entry[0], entry[1]);
  }
  return encoder.build();
}

/**
 * Writes a set of keys as a file. Each has the value `null`.
 *
 * @example
 * ```ts
 * import { Dict, encodeKeys } from "@trp/triepack";
 * import { assert } from "@std/assert";
 *
 * assert(Dict.open(encodeKeys(["car", "cart", "cat"])).has("cart"));
 * ```
 */
export function encodeKeys(keys: Iterable<Key>, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  if (typeof keys !== "object" || keys === null || !(Symbol.iterator in keys)) {
    throw new TypeError(`Cannot encode keys: got ${describe(keys)}, expected a list of keys`);
  }
  const encoder = new Encoder(options);
  for (const key of keys) encoder.add(key);
  return encoder.build();
}
