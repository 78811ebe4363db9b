import type { Automaton, EditDistance } from "../../core/internal.ts";
import { TERM_END } from "../layout.ts";
import type { Pattern } from "./pattern.ts";

/**
 * Notes the terms within the typos of a pattern as a search passes them, or unless `isWhole`, the
 * shortest such prefixes. It refuses a prefix as soon as it has noted it, so the search passes all
 * that lies below in one skip, however many entries those are.
 */
export class NearTerms implements Automaton {
  /** It may also have a text that starts no key: a search can try a point before it looks. */
  readonly found: Set<string> = new Set();
  /** The texts of `cutLength` characters that do not match, but might if they went on. */
  readonly undecided: Set<string> = new Set();
  readonly #pattern: Pattern;
  readonly #isWhole: boolean;
  readonly #cutLength: number;
  readonly #edits: EditDistance;
  /** The points that led to the current state. */
  readonly #path: number[] = [];

  constructor(pattern: Pattern, isWhole: boolean, cutLength: number) {
    this.#pattern = pattern;
    this.#isWhole = isWhole;
    this.#cutLength = cutLength;
    this.#edits = pattern.edits();
    this.#note(0);
  }

  step(n: number, point: number): boolean {
    if (point === TERM_END || !this.#edits.step(n, point)) return false;
    this.#path[n] = point;
    if (this.#isWhole) return true;
    if (this.#pattern.stopsAt(point) || this.#note(n + 1)) return false;
    if (n + 1 === this.#cutLength) this.undecided.add(this.#textOf(n + 1));
    return true;
  }

  above(n: number, point: number): number {
    return this.#edits.above(n, point);
  }

  accepts(n: number): boolean {
    return this.#isWhole && this.#note(n);
  }

  copy(): NearTerms {
    return new NearTerms(this.#pattern, this.#isWhole, this.#cutLength);
  }

  #note(length: number): boolean {
    if (!this.#edits.accepts(length)) return false;
    this.found.add(this.#textOf(length));
    return true;
  }

  #textOf(length: number): string {
    let text = "";
    for (let i = 0; i < length; i++) text += String.fromCodePoint(this.#path[i]);
    return text;
  }
}
