import { describe, misuse } from "../core/internal.ts";
import { encodeOptions, encodeSorted } from "../core/internal_write.ts";
import { emit } from "./write/emit.ts";
import { tapeOfText } from "./write/from_text.ts";
import { tapeOfValue } from "./write/from_value.ts";
import { Tape } from "./write/tape.ts";
import type { JsonEncodeOptions } from "./types.ts";

/**
 * Writes a value as a JSON document. As in `JSON.stringify`, `toJSON` is called and `undefined`
 * members are left out. A `bigint` is kept exactly. A cycle, or a value that JSON would lose, such
 * as `NaN`, a function or a `Map`, is a `TypeError` that names its path.
 *
 * @example
 * ```ts
 * import { decodeJson, encodeJson } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encodeJson({ id: 2n ** 64n, born: new Date(0), tags: [], note: undefined });
 * assertEquals(decodeJson(bytes), { born: "1970-01-01T00:00:00.000Z", id: 2n ** 64n, tags: [] });
 * ```
 */
export function encodeJson(
  value: unknown,
  options: JsonEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  const checked = encodeOptions(options);
  return encodeSorted(emit(tapeOfValue(value, keepsOrder(options))), checked);
}

/**
 * Writes JSON text, a string or its UTF-8, as a document. Integers of any size are kept exactly,
 * and of a repeated name the last value. An error in the text gives its line and column.
 *
 * @example
 * ```ts
 * import { decodeJsonText, encodeJsonText } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const text = '{"z":9007199254740993,"a":1.0}';
 * assertEquals(decodeJsonText(encodeJsonText(text)), '{"a":1.0,"z":9007199254740993}');
 * assertEquals(decodeJsonText(encodeJsonText(text, { keyOrder: "source" })), text);
 *
 * const total = "99999999999999.99";
 * assertEquals(decodeJsonText(encodeJsonText(total)), "99999999999999.98");
 * assertEquals(decodeJsonText(encodeJsonText(total, { keepDigits: true })), total);
 * ```
 */
export function encodeJsonText(
  text: string | Uint8Array,
  options: JsonEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  if (typeof text !== "string" && !(text instanceof Uint8Array)) {
    throw new TypeError(
      `Cannot parse JSON: got ${describe(text)}, expected a string or Uint8Array; ` +
        "encodeJson takes values",
    );
  }
  const checked = encodeOptions(options);
  const { keepDigits = false } = options;
  if (typeof keepDigits !== "boolean") misuse("keepDigits", keepDigits, "true or false");
  const tape = new Tape(keepsOrder(options), keepDigits ? () => true : undefined);
  return encodeSorted(emit(tapeOfText(text, tape)), checked);
}

function keepsOrder({ keyOrder = "sorted" }: JsonEncodeOptions): boolean {
  if (keyOrder === "sorted" || keyOrder === "source") return keyOrder === "source";
  throw new RangeError(`Cannot use keyOrder ${String(keyOrder)}: expected "sorted" or "source"`);
}
