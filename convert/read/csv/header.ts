// Whether a row names the columns below it, or is one more row of their data.

import { commonest, type Row } from "./row.ts";

export type Verdict = "names" | "data" | "unknown";

/** What people write for a value that they lack. It says nothing of a column's type. */
export const MISSING = /^(?:|-+|\?|\.|#?n\/?a|nan|null|nil|none|\\N|-?inf(?:inity)?)$/i;

const SHAPES: readonly [name: string, pattern: RegExp][] = [
  ["date", /^(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:$|[ T])|\d{4}-\d\d$|\d\d?:\d\d)/],
  ["number", /^[-+]?[$€£]?[.,]?\d[\d.,' \u00a0]*(?:e[-+]?\d+)?[%€]?$/i],
  ["boolean", /^(?:true|false)$/i],
  ["email", /^[^\s@]+@[\w-]+\.[\w.-]+$/],
  ["address", /^(?:[a-z]+:\/)?\/\S*$/i],
  ["hex", /^(?=.*\d)#?[\da-f-]{5,}$/i],
];

const YEAR = /^(?:19|20)\d\d$/;

/** No longer cell has a shape. */
const LONGEST_SHAPED = 200;

/** The share of a column's cells that must have one shape for the column to have it. */
const AGREEMENT = 0.8;

/** Each column whose cells have a shape, such as numbers or dates, votes on its first cell. */
export function judgeHeader(
  [first, ...below]: readonly Row[],
): { verdict: Verdict; votes: number } {
  let [names, data, repeats] = [0, 0, 0];
  // Files that were joined repeat their header, which is no sign that it is data.
  below = below.filter(({ cells }) => cells.some((cell, i) => cell !== first.cells[i]));
  first?.cells.forEach((cell, column) => {
    const name = cell.trim();
    const cells = below.map((row) => row.cells[column]?.trim() ?? "").filter((cell) =>
      !MISSING.test(cell)
    );
    if (MISSING.test(name) || cells.length === 0) return;
    const shapes = cells.map(shapeOf);
    const shape = commonest(shapes);
    if (
      shape === "text" ||
      shapes.filter((other) => other === shape).length < shapes.length * AGREEMENT
    ) {
      if (column > 0 && cells.includes(name)) repeats++;
    } else if (
      shapeOf(name) !== shape ||
      column > 0 && YEAR.test(name) && !cells.some((cell) => YEAR.test(cell))
    ) {
      // A code above codes of another pattern says nothing either way.
      if (!shape.includes("9") || shapeOf(name) === "text") names++;
    } else data++;
  });
  const isData = data > 0 ? data >= names : repeats > 0 && names === 0;
  return { verdict: isData ? "data" : names > 0 && data === 0 ? "names" : "unknown", votes: names };
}

/** A code's shape is itself with each run of digits as `9`, so that `SKU-12` is like `SKU-7`. */
export function shapeOf(cell: string): string {
  if (cell.length > LONGEST_SHAPED) return "text";
  const known = SHAPES.find(([, pattern]) => pattern.test(cell));
  return known?.[0] ?? (/\d/.test(cell) && !/\s/.test(cell) ? cell.replace(/\d+/g, "9") : "text");
}
