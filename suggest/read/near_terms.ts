import { type Automaton, EditDistance } from "../../core/internal.ts";
import { TERM_END } from "../layout.ts";

const RULES = { transpositions: true, prefix: false, ignoreCase: false };

/**
 * Notes the terms within some typos of a query as a search passes them, or unless `isWhole`, the
 * shortest such prefixes. It refuses a prefix as soon as it has noted it, so the
 * search passes all that lies below in one skip, however many entries those are.
 */
export class NearTerms implements Automaton {
  /** It may also have a text that starts no key: a search can try a point before it looks. */
  readonly found: Set<string> = new Set();
  readonly #query: string;
  readonly #isWhole: boolean;
  readonly #edits: EditDistance;
  /** The points that led to the current state. */
  readonly #path: number[] = [];

  constructor(query: string, typos: number, isWhole: boolean) {
    this.#query = query;
    this.#isWhole = isWhole;
    this.#edits = new EditDistance(query, typos, RULES);
    this.#note(0);
  }

  step(n: number, point: number): boolean {
    if (point === TERM_END || !this.#edits.step(n, point)) return false;
    this.#path[n] = point;
    return this.#isWhole || !this.#note(n + 1);
  }

  above(n: number, point: number): number {
    return this.#edits.above(n, point);
  }

  accepts(n: number): boolean {
    return this.#isWhole && this.#note(n);
  }

  copy(): NearTerms {
    return new NearTerms(this.#query, this.#edits.most, this.#isWhole);
  }

  #note(length: number): boolean {
    if (!this.#edits.accepts(length)) return false;
    let text = "";
    for (let i = 0; i < length; i++) text += String.fromCodePoint(this.#path[i]);
    this.found.add(text);
    return true;
  }
}
