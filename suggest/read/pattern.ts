import { EditDistance } from "../../core/internal.ts";
import type { Folding } from "../fold/folding.ts";

const RULES = { transpositions: true, prefix: false, ignoreCase: false };

/** How much of a term a pattern matched, and with how many typos. */
export interface Reach {
  readonly end: number;
  readonly distance: number;
}

/** Folded text, with which a term must start, within some typos. */
export class Pattern {
  readonly text: string;
  readonly typos: number;
  /** For a pattern that must match within one word, the folding that says where a word ends. */
  readonly #words: Folding | undefined;
  #edits: EditDistance | undefined;

  constructor(text: string, typos: number, words?: Folding) {
    this.text = text;
    this.typos = typos;
    this.#words = words;
  }

  /** A new automaton for the texts within the typos of this one. */
  edits(): EditDistance {
    return new EditDistance(this.text, this.typos, RULES);
  }

  /** Whether a match cannot pass this character of a term. */
  stopsAt(point: number): boolean {
    return this.#words !== undefined && this.#words.isSeparator(point);
  }

  /** The match from a place in a term that has the fewest typos, and of those the longest. */
  reach(term: string, start: number): Reach | undefined {
    const { text } = this;
    if (term.startsWith(text, start)) return { end: start + text.length, distance: 0 };
    if (this.typos === 0) return undefined;
    const edits = this.#edits ??= this.edits();
    let best: Reach | undefined;
    for (let n = 0, end = start;; n++) {
      if (edits.accepts(n) && edits.accepted <= (best?.distance ?? this.typos)) {
        best = { end, distance: edits.accepted };
      }
      const point = term.codePointAt(end);
      if (point === undefined || this.stopsAt(point) || !edits.step(n, point)) return best;
      end += point > 0xffff ? 2 : 1;
    }
  }
}
