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

/** Words that often name a column, and are seldom a whole cell of data. */
const COMMON_NAME = RegExp(
  "^(?:(?:\\w+[ _])?(?:id|name|code|type)|key|value|word|term|title|label|description|category|" +
    "text|city|town|country|source|target|destination|from|url|email)$",
  "i",
);

const YEAR = /^(?:19|20)\d\d$/;
/** As the codes of countries, currencies and airports are. */
const CAPITALS = /^[A-Z]{2,4}$/;

/** No longer cell has a shape. */
const LONGEST_SHAPED = 200;

/** The share of a column's cells that must have one shape for the column to have it. */
const AGREEMENT = 0.8;

/** Each column votes on its first cell. `votes` is how many take it for a name. */
export function judgeHeader(rows: readonly Row[]): { verdict: Verdict; votes: number } {
  const first = rows[0]?.cells ?? [];
  // Files that were joined repeat their header, which is no sign that it is data.
  const below = rows.filter(({ cells }) => cells.some((cell, i) => cell !== first[i]));
  const tally = { names: 0, data: 0, perhapsData: 0, none: 0 };
  first.forEach((cell, column) => {
    const cells = below.map((row) => row.cells[column]?.trim() ?? "");
    tally[vote(cell.trim(), cells.filter((cell) => !MISSING.test(cell)), column)]++;
  });
  const { names, data, perhapsData } = tally;
  const isData = data > 0 ? data >= names : perhapsData > 0 && names === 0 && !hasCommonName(rows);
  return { verdict: isData ? "data" : names > 0 && data === 0 ? "names" : "unknown", votes: names };
}

/** Whether the first row has a word such as `name` or `id`, which its column does not repeat. */
export function hasCommonName([first, ...below]: readonly Row[]): boolean {
  const isName = (cell = ""): boolean => COMMON_NAME.test(cell.trim());
  return first.cells.some((cell, i) => isName(cell) && !below.some((row) => isName(row.cells[i])));
}

/** Cells that have a shape, such as numbers or dates, tell surely. Words can only hint. */
function vote(
  name: string,
  cells: readonly string[],
  column: number,
): "names" | "data" | "perhapsData" | "none" {
  if (MISSING.test(name) || cells.length === 0) return "none";
  const shapes = cells.map(shapeOf);
  const shape = commonest(shapes);
  const agreeing = shapes.filter((other) => other === shape).length;
  if (shape === "text" || agreeing < cells.length * AGREEMENT) {
    const isLikeCode = (cell: string): boolean =>
      cell.length === name.length && CAPITALS.test(cell);
    const isAlike = cells.length > 2 && name !== "ID" && isLikeCode(name) &&
      cells.every(isLikeCode);
    return isAlike || column > 0 && cells.includes(name) ? "perhapsData" : "none";
  }
  const isYearOfAmounts = column > 0 && YEAR.test(name) && !cells.some((cell) => YEAR.test(cell));
  if (shapeOf(name) === shape && !isYearOfAmounts) return "data";
  // A code above codes of another pattern says nothing either way.
  return shape.includes("9") && shapeOf(name) !== "text" ? "none" : "names";
}

/** A code's shape is itself with each run of digits as `9`, so that `SKU-12` is like `SKU-7`. */
export function shapeOf(cell: string): string {
  if (cell.length > LONGEST_SHAPED) return "text";
  const known = SHAPES.find(([, pattern]) => pattern.test(cell));
  return known?.[0] ?? (/\d/.test(cell) && !/\s/.test(cell) ? cell.replace(/\d+/g, "9") : "text");
}
