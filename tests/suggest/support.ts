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

/** The same file with its pages small, and too far in for the first read to bring them. */
export function spreadOut(file) {
  const parts = partsOf(file);
  const sections = parts.sections.toSpliced(1, 0, [0, new Uint8Array(400_000)]);
  return denseFile({ ...parts, sections, pageShift: 10 });
}

export const textsOf = (suggestions) => suggestions.map(({ text }) => text);
