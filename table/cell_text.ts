// JSON text that loses nothing. An integer past 2^53 is a bigint when it is written in plain digits,
// so a float of that size is written with an exponent.

import { corrupt } from "../core/internal.ts";
import { MAX_NESTING } from "./layout.ts";

/** An escape, a quote or a number. A pattern for a whole string runs out of stack on a long one. */
const TOKENS = /\\.|"|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /(?:^|[:,[])-?\d{16}/;

export function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** The JSON text of a row or cell that a table gave. */
export function cellText(value: unknown): string {
  return textAt(value, 0);
}

function textAt(value: unknown, depth: number): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  // No encoder writes such a cell, and following it could exhaust the stack.
  if (depth > MAX_NESTING) corrupt(`a cell nests over ${MAX_NESTING} levels deep`);
  if (Array.isArray(value)) return `[${value.map((item) => textAt(item, depth + 1)).join()}]`;
  const members = Object.entries(value).map(([name, member]) =>
    `${JSON.stringify(name)}:${textAt(member, depth + 1)}`
  );
  return `{${members.join()}}`;
}

/** The value of JSON text. Throws a `SyntaxError`, as `JSON.parse` does. */
export function parseCell(text: string): unknown {
  if (!LONG_INTEGER.test(text)) return JSON.parse(text);
  // Not every runtime shows a reviver the source text, so each number is replaced by its place.
  const numbers: (number | bigint)[] = [];
  let isInString = false;
  const numbered = text.replace(TOKENS, (token) => {
    if (token === '"') isInString = !isInString;
    else if (!isInString) return String(numbers.push(parseNumber(token)) - 1);
    return token;
  });
  return JSON.parse(numbered, (_, value) => typeof value === "number" ? numbers[value] : value);
}

function parseNumber(text: string): number | bigint {
  const number: number = JSON.parse(text);
  return Number.isSafeInteger(number) || /[.eE]/.test(text) ? number : BigInt(text);
}
