import { Dict, encode } from "../../core/mod.ts";
import { writeSuggestions } from "../../suggest/write/file.ts";
import { ItemList } from "../../suggest/write/items.ts";
import { denseFile, partsOf } from "../../tools/fuzz/forge/dense.ts";

/** A file of any folding, including 1, which `encodeSuggestions` does not write. */
export function encodeWith(items, { folding, words }): Uint8Array<ArrayBuffer> {
  const list = new ItemList(folding, words);
  for (const { data, ...item } of items) {
    list.add({ ...item, json: JSON.stringify(data) }, (state) => {
      throw new Error(state);
    });
  }
  return writeSuggestions(list, () => {});
}

/** A copy of a file with its suggestions section edited or replaced, and its checksums repaired. */
export function withSection(file, edit) {
  const parts = partsOf(file);
  const [id, bytes] = parts.sections.at(-1);
  const copy = bytes.slice();
  return denseFile({ ...parts, sections: parts.sections.with(-1, [id, edit(copy) ?? copy]) });
}

/** A copy with some entries replaced, or removed by `undefined`, and the same section. */
export function withEntries(file, changes) {
  const entries = Object.entries({ ...Object.fromEntries(Dict.open(file)), ...changes })
    .filter(([, value]) => value !== undefined);
  const parts = partsOf(encode(entries, { format: "dense" }));
  return denseFile({ ...parts, sections: [...parts.sections, partsOf(file).sections.at(-1)] });
}

/** The same file with its pages small, and too far in for the first read to bring them. */
export function spreadOut(file) {
  const parts = partsOf(file);
  const sections = parts.sections.toSpliced(1, 0, [0, new Uint8Array(400_000)]);
  return denseFile({ ...parts, sections, pageShift: 10 });
}

export const textsOf = (suggestions) => suggestions.map(({ text }) => text);
