import { TriePackError } from "../bitstream/error.ts";
import { checkOptions, describe, misuse } from "../core/internal.ts";
import type { SuggestionEncodeOptions, SuggestionItem } from "./types.ts";
import { writeSuggestions } from "./write/file.ts";
import { ItemList, type Refusal } from "./write/items.ts";

/**
 * Writes items as a dense file for {@linkcode Suggester}. Items with the same text and weight keep
 * the order given. An error names a bad item by its index, from 0.
 *
 * @example
 * ```ts
 * import { encodeSuggestions, Suggester } from "@trp/triepack/suggest";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encodeSuggestions([
 *   { text: "Mumbai", weight: 12_691_836, aliases: ["Bombay"], data: { country: "IN" } },
 *   { text: "Munich", weight: 1_260_391, aliases: ["München"], data: { country: "DE" } },
 * ]);
 * assertEquals(Suggester.open(bytes).suggest("bomb")[0].text, "Mumbai");
 * ```
 */
export function encodeSuggestions(
  items: Iterable<SuggestionItem>,
  options: SuggestionEncodeOptions = {},
): Uint8Array<ArrayBuffer> {
  const { fold = true, words = true, onProgress = (): void => {} } = checkOptions(
    "options",
    options,
  );
  if (typeof fold !== "boolean") misuse("fold", fold, "true or false");
  if (typeof words !== "boolean") misuse("words", words, "true or false");
  if (typeof onProgress !== "function") misuse("onProgress", onProgress, "a function");
  if (typeof items !== "object" || items === null || !(Symbol.iterator in items)) {
    misuse("items", items, "an array or another iterable");
  }
  const list = ItemList.for(fold, words);
  const refuse: Refusal = (state, kind) => {
    const message = `Cannot encode item ${list.weights.length}: ${state}`;
    throw typeof kind === "string" ? new TriePackError(kind, message) : new kind(message);
  };
  for (const item of items) {
    if (typeof item !== "object" || item === null) {
      refuse(`it is ${describe(item)}, expected an object with a text`, TypeError);
    }
    const { text, weight, aliases, data } = item;
    list.add({ text, weight, aliases, json: jsonOf(data, refuse) }, refuse);
  }
  return writeSuggestions(list, onProgress);
}

function jsonOf(data: unknown, refuse: Refusal): string | undefined {
  if (data === undefined) return undefined;
  let json: string | undefined;
  try {
    json = JSON.stringify(data);
  } catch (error) {
    // These are what a bigint and a cycle give. Any other comes from the caller's own code.
    if (!(error instanceof TypeError)) throw error;
    refuse(`its data is not JSON: ${error.message}`, TypeError);
  }
  return json ?? refuse(`its data is ${describe(data)}, expected a JSON value`, TypeError);
}
