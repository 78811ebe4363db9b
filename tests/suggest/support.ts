import { Dict, encode } from "../../core/mod.ts";
import { denseFile, partsOf } from "../../tools/fuzz/forge/dense.ts";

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

export const textsOf = (suggestions) => suggestions.map(({ text }) => text);
