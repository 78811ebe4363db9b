import { ifSo, type Notice, notice, option, type Warn } from "../notice.ts";

/** Words a doubt, given where it arose, as in `line 7 and 2 more`. */
export type Doubt = (place: string) => Notice | string;

export const PADDED: Doubt = (place) =>
  notice`kept white space around a key or cell (${place}); ${option("trim", true)} removes it`;

export const COMMENTED: Doubt = (place) =>
  ifSo(
    `kept a line that starts with '#' (${place})`,
    "it is a comment",
    option("comment", "#"),
    option("comment", "none"),
  );

/** Gathers what was doubtful anywhere in an input, to give one warning for each kind. */
export class Doubts {
  readonly #places: Map<Doubt, { line: number; others: number }> = new Map();

  /**
   * A kind of doubt is told by its function, so that must be the same one each time. A line that
   * takes a search to find is given as a function too, which is called only for the first.
   */
  add(doubt: Doubt, line: number | (() => number)): void {
    const place = this.#places.get(doubt);
    if (place) place.others++;
    else this.#places.set(doubt, { line: typeof line === "number" ? line : line(), others: 0 });
  }

  report(warn: Warn): void {
    for (const [doubt, { line, others }] of this.#places) {
      warn(doubt(placeOf(line, others)));
    }
    this.#places.clear();
  }
}

export function placeOf(line: number, others: number): string {
  return `line ${line}${others > 0 ? ` and ${others} more` : ""}`;
}
