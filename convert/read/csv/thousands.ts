// Much of Europe writes sixty-three thousand as 63.558, which also reads as a number below 64.

import { excerpt } from "../../notice.ts";
import type { Doubts } from "../doubts.ts";

/** This may be a thousand times what it seems. */
export const GROUPED_BY_POINT = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** This is no number unless its points group digits. */
export const GROUPED_TWICE = /^-?[1-9]\d{0,2}(?:\.\d{3}){2,}$/;
const BELOW_THOUSAND = /^-?\d{1,3}$/;

/**
 * Watches a column of numbers for points that may separate thousands. One number that could not be
 * written that way clears it, and three decimals in every row are common, so they need another sign.
 */
export class ThousandsCheck {
  #first: { text: string; line: number } | undefined;
  #hasSign: boolean;
  #isCleared: boolean = false;

  /** Semicolons are a sign, since they separate cells where the comma marks decimals. */
  constructor(private readonly name: string, delimiter: string) {
    this.#hasSign = delimiter === ";";
  }

  add(text: string, line: number): void {
    if (this.#isCleared) return;
    if (GROUPED_BY_POINT.test(text)) this.#first ??= { text, line };
    else if (BELOW_THOUSAND.test(text) || GROUPED_TWICE.test(text)) this.#hasSign = true;
    else this.#isCleared = true;
  }

  /** Call this after the last row. */
  report(doubts: Doubts): void {
    if (!this.#first || !this.#hasSign || this.#isCleared) return;
    const { text, line } = this.#first;
    doubts.add(
      (place) =>
        `took the points in column ${excerpt(this.name)} as decimal points (${place}); ` +
        `if they separate thousands, write ${text} as ${text.replace(".", "")}`,
      line,
    );
  }
}
