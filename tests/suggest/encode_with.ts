import type { SuggestionItem } from "../../suggest/mod.ts";
import { writeSuggestions } from "../../suggest/write/file.ts";
import { ItemList } from "../../suggest/write/items.ts";

/** A file of any folding, including 1, which `encodeSuggestions` does not write. */
export function encodeWith(
  items: readonly SuggestionItem[],
  { folding, words }: { folding: number; words: boolean },
): Uint8Array<ArrayBuffer> {
  const list = new ItemList(folding, words);
  for (const { data, ...item } of items) {
    list.add({ ...item, json: JSON.stringify(data) }, (state) => {
      throw new Error(state);
    });
  }
  return writeSuggestions(list, () => {});
}
