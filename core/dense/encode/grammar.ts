import { IntList } from "../../build/lists.ts";
import { TOKEN_COUNT } from "../tokens.ts";

/**
 * The symbols that text is written in. Those below `TOKEN_COUNT` are the tokens. Each of the rest
 * is a phrase: a row of earlier symbols, its parts.
 */
export class Grammar {
  readonly parts: IntList = new IntList();
  /** The parts of symbol `s` are from `bounds[s]` up to `bounds[s + 1]`. */
  readonly bounds: IntList = new IntList();
  /** How many tokens each symbol stands for. */
  readonly lengths: IntList = new IntList();

  constructor() {
    this.bounds.push(0);
    for (let token = 0; token < TOKEN_COUNT; token++) {
      this.bounds.push(0);
      this.lengths.push(1);
    }
  }

  get size(): number {
    return this.lengths.length;
  }

  /** Makes a phrase of the parts pushed since the last one, and returns its symbol. */
  closePhrase(): number {
    let length = 0;
    for (let at = this.bounds.items[this.size]; at < this.parts.length; at++) {
      length += this.lengths.items[this.parts.items[at]];
    }
    this.bounds.push(this.parts.length);
    this.lengths.push(length);
    return this.size - 1;
  }

  partsOf(symbol: number): Int32Array {
    return this.parts.items.subarray(this.bounds.items[symbol], this.bounds.items[symbol + 1]);
  }

  /** The tokens of every symbol: those of `s` are from `starts[s]` up to `starts[s + 1]`. */
  spell(): { tokens: Uint16Array; starts: Int32Array } {
    const starts = new Int32Array(this.size + 1);
    for (let s = 0; s < this.size; s++) starts[s + 1] = starts[s] + this.lengths.items[s];
    const tokens = new Uint16Array(starts[this.size]);
    for (let token = 0; token < TOKEN_COUNT; token++) tokens[token] = token;
    let at = TOKEN_COUNT;
    for (const part of this.parts.view()) {
      for (let from = starts[part]; from < starts[part + 1]; from++) tokens[at++] = tokens[from];
    }
    return { tokens, starts };
  }

  /** Adds to each symbol's uses in the text those in the parts of phrases that are used. */
  totalUses(textUses: Float64Array): Float64Array {
    const uses = textUses.slice();
    const bounds = this.bounds.items;
    for (let s = this.size - 1; s >= TOKEN_COUNT; s--) {
      if (uses[s] === 0) continue;
      for (let at = bounds[s]; at < bounds[s + 1]; at++) uses[this.parts.items[at]]++;
    }
    return uses;
  }
}

/** A grammar, with how often the text uses each symbol. */
export interface Model {
  readonly grammar: Grammar;
  readonly uses: Float64Array;
}
