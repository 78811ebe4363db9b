import { openStore, run } from "../core/internal.ts";
import type { FileSource } from "../core/mod.ts";
import { textAt } from "./read/lookup.ts";
import { type JsonReader, openReader } from "./read/reader.ts";
import type { JsonOpenOptions, JsonTextOptions } from "./types.ts";

/**
 * Rebuilds the whole document in a file; a plain dictionary gives one flat object. An integer that
 * a `number` would round is a `bigint`.
 *
 * @example
 * ```ts
 * import { decodeJson, encode, encodeJsonText } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decodeJson(encodeJsonText("[1, 9007199254740993]")), [1, 9007199254740993n]);
 * assertEquals(decodeJson(encode({ "a.txt": 120 })), { "a.txt": 120 });
 * ```
 */
export function decodeJson(
  bytes: Uint8Array | ArrayBuffer | FileSource,
  options: JsonOpenOptions = {},
): unknown {
  return run(open(bytes, options).get([]));
}

/**
 * Gives the whole document in a file as JSON text. Integers are exact and a whole float is written
 * as `1.0`, so encoding the text of a document again gives the same bytes.
 *
 * @example
 * ```ts
 * import { decodeJsonText, encodeJson } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encodeJson({ b: [], a: 1 });
 * assertEquals(decodeJsonText(bytes), '{"a":1,"b":[]}');
 * assertEquals(decodeJsonText(bytes, { indent: 2 }), '{\n  "a": 1,\n  "b": []\n}');
 * ```
 */
export function decodeJsonText(
  bytes: Uint8Array | ArrayBuffer | FileSource,
  options: JsonTextOptions = {},
): string {
  return run(textAt(open(bytes, options), [], options))!.json;
}

function open(bytes: Uint8Array | ArrayBuffer | FileSource, options: JsonOpenOptions): JsonReader {
  return run(openReader(openStore(bytes, options), options.maxBytes));
}
