import { IntList } from "../../write/lists.ts";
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
    this.bounds.pushMany(0, TOKEN_COUNT + 1);
    this.lengths.pushMany(1, TOKEN_COUNT);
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

  /**
   * The tokens of all symbols, in an order that has tokens first and parts before their phrases.
   * Those of `order[i]` are from `starts[i]` up to `starts[i + 1]`.
   */
  spell(order: Int32Array): { tokens: Uint16Array; starts: Int32Array } {
    const lengths = this.lengths.items;
    const starts = new Int32Array(this.size + 1);
    const startOf = new Int32Array(this.size);
    for (let i = 0; i < order.length; i++) {
      startOf[order[i]] = starts[i];
      starts[i + 1] = starts[i] + lengths[order[i]];
    }
    const tokens = new Uint16Array(starts[this.size]);
    for (let token = 0; token < TOKEN_COUNT; token++) tokens[startOf[token]] = token;
    const bounds = this.bounds.items;
    const parts = this.parts.items;
    for (let i = TOKEN_COUNT, to = TOKEN_COUNT; i < order.length; i++) {
      for (let at = bounds[order[i]]; at < bounds[order[i] + 1]; at++) {
        const start = startOf[parts[at]];
        const end = start + lengths[parts[at]];
        for (let from = start; from < end; from++) tokens[to++] = tokens[from];
      }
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

/** How many symbols a model's text has. */
export function symbolsIn({ uses }: Model): number {
  return uses.reduce((sum, count) => sum + count, 0);
}

/** How often a text has each of the symbols below `count`. */
export function countUses(text: Uint16Array | Int32Array, count: number): Int32Array {
  const uses = new Int32Array(count);
  for (let i = 0; i < text.length; i++) uses[text[i]]++;
  return uses;
}
