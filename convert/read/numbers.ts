import type { TypedValue } from "../../core/mod.ts";
import { type Notice, notice, option, type Warn } from "../notice.ts";
import { type Doubt, placeOf } from "./doubts.ts";

/** A message shows no more of a number than this. */
const SHOWN_DIGITS = 40;

/** A table's numbers are floats and integers, so it has no form for one such as `1e400`. */
export const BEYOND_FLOATS: Doubt = (place) =>
  `a number beyond the range of a float is stored as text (${place})`;

/** The value of a number spelled as in JSON, or `undefined` if no stored type has its range. */
export function numberFrom(text: string): TypedValue | undefined {
  const number = Number(text);
  if (/[.eE]/.test(text) || text === "-0") {
    const isLost = number === 0 ? /^[^eE]*[1-9]/.test(text) : !Number.isFinite(number);
    return isLost ? undefined : { type: "float64", value: number };
  }
  if (Number.isSafeInteger(number)) return { type: number < 0 ? "int" : "uint", value: number };
  if (!(Math.abs(number) <= 2 ** 64)) return undefined;
  const value = BigInt(text);
  if (value < -(2n ** 63n) || value >= 2n ** 64n) return undefined;
  return { type: value < 0 ? "int" : "uint", value };
}

export function isInteger(text: string): boolean {
  return /^(?:0|-?[1-9]\d*)$/.test(text);
}

export function shownNumber(text: string): string {
  return text.length > SHOWN_DIGITS ? `${text.slice(0, SHOWN_DIGITS)}…` : text;
}

/** Counts the decimals of an input that were rounded to fit a float, to give one warning. */
export class Roundings {
  #first: { text: string; line: number } | undefined;
  #count: number = 0;

  /** Only the first number's line is asked for, since finding it may take a search. */
  add(text: string, lineOf: () => number): void {
    this.#first ??= { text, line: lineOf() };
    this.#count++;
  }

  /** `wayOut` says how to keep the digits. */
  report(
    warn: Warn,
    wayOut: Notice | string = notice`${option("keepDigits", true)} keeps the digits`,
  ): void {
    if (!this.#first) return;
    const { text, line } = this.#first;
    const numbers = this.#count === 1 ? "1 number that has" : `${this.#count} numbers that have`;
    const example = `${shownNumber(text)} became ${Number(text)}`;
    const state = `rounded ${numbers} more digits than a float holds`;
    warn(notice`${state} (${placeOf(line, this.#count - 1)}): ${example}; ${wayOut}`);
  }
}
