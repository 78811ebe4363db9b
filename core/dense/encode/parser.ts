import { ShortList } from "../../write/lists.ts";
import { TOKEN_COUNT } from "../tokens.ts";
import { Grammar, type Model } from "./grammar.ts";
import { buildMatcher, longestAt, type MatcherTables, orderBy, START, step } from "./matcher.ts";
import { SYMBOL_PENALTY, symbolCosts } from "./prune.ts";

/** Longer text is cut into runs of this many tokens, which are parsed alone. */
export const RUN_TOKENS = 1 << 14;
/** Costs are whole numbers of this part of a bit. */
const COST_SCALE = 64;
/** Of the phrases that end at one token, only so many are tried: the longest. */
const MAX_TRIES = 3;

// What is known of each symbol, side by side.
const COST = 0;
const LENGTH = 1;
const SHORTER = 2;
const FACTS = 4;

/** A parser as plain data, which a thread can be sent. */
export interface ParserTables extends MatcherTables {
  readonly facts: Uint16Array;
}

/** A model made ready for parsing. */
export interface Vocabulary {
  /** The model's symbols, renumbered by length, each phrase made of its cheapest parts. */
  readonly grammar: Grammar;
  readonly tables: ParserTables;
}

export function compile(model: Model): Vocabulary {
  const lengths = model.grammar.lengths.view();
  const order = orderBy(lengths);
  const { tokens, starts } = model.grammar.spell(order);
  const costs = symbolCosts(model);
  const { states, codes, shorter } = buildMatcher(tokens, starts);
  const facts = new Uint16Array(order.length * FACTS);
  for (let symbol = 0; symbol < order.length; symbol++) {
    facts[symbol * FACTS + COST] = costs[order[symbol]] * COST_SCALE;
    facts[symbol * FACTS + LENGTH] = lengths[order[symbol]];
    facts[symbol * FACTS + SHORTER] = shorter[symbol];
  }
  const tables = { states, codes, facts };
  const parser = new Parser(tables);
  const grammar = new Grammar();
  const parts = new ShortList(0);
  for (let symbol = TOKEN_COUNT; symbol < order.length; symbol++) {
    const length = starts[symbol + 1] - starts[symbol];
    parts.length = 0;
    parser.parseRun(tokens, starts[symbol], length, length - 1, parts);
    for (let i = 0; i < parts.length; i++) grammar.parts.push(parts.items[i]);
    grammar.closePhrase();
  }
  return { grammar, tables };
}

/** Cuts text into the symbols of a vocabulary that cost the fewest bits in all. */
export class Parser {
  readonly symbolCount: number;
  readonly #states: Int32Array;
  readonly #codes: Uint16Array;
  readonly #facts: Uint16Array;
  /** For each length of text: its least cost, and the last symbol of the parse that has it. */
  readonly #least: Int32Array = new Int32Array(RUN_TOKENS + 1);
  readonly #chosen: Uint16Array = new Uint16Array(RUN_TOKENS + 1);

  constructor({ states, codes, facts }: ParserTables) {
    this.symbolCount = facts.length / FACTS;
    this.#states = states;
    this.#codes = codes;
    this.#facts = facts;
  }

  /** How many tokens a symbol stands for. */
  lengthOf(symbol: number): number {
    return this.#facts[symbol * FACTS + LENGTH];
  }

  /** About how many bits some symbols will take. */
  bitsOf(symbols: Uint16Array): number {
    let cost = 0;
    for (let i = 0; i < symbols.length; i++) cost += this.#facts[symbols[i] * FACTS + COST];
    return cost / COST_SCALE - SYMBOL_PENALTY * symbols.length;
  }

  /** Adds the symbols of the text from `start` up to `end` to a list. */
  parse(text: Uint16Array, start: number, end: number, out: ShortList): void {
    for (; start < end; start += RUN_TOKENS) {
      const length = Math.min(end - start, RUN_TOKENS);
      this.parseRun(text, start, length, length, out);
    }
  }

  /** Parses with symbols of up to `longest` tokens. */
  parseRun(
    text: Uint16Array,
    start: number,
    length: number,
    longest: number,
    out: ShortList,
  ): void {
    this.#choose(text, start, length, longest);
    out.append(this.#chosen, this.#traceBack(length), length + 1);
  }

  /** Finds the cheapest parse of each beginning of the text, from those of the shorter ones. */
  #choose(text: Uint16Array, start: number, length: number, longest: number): void {
    const states = this.#states;
    const codes = this.#codes;
    const facts = this.#facts;
    const least = this.#least;
    const chosen = this.#chosen;
    for (let n = 1, state = START, best = 0; n <= length; n++) {
      const token = text[start + n - 1];
      state = step(states, state, token, codes[token]);
      best += facts[token * FACTS + COST];
      let choice = token;
      let symbol = longestAt(states, state);
      for (let tries = MAX_TRIES; symbol >= TOKEN_COUNT && tries > 0; tries--) {
        const at = symbol * FACTS;
        const cost = least[n - facts[at + LENGTH]] + facts[at + COST];
        if (cost < best && facts[at + LENGTH] <= longest) {
          best = cost;
          choice = symbol;
        }
        symbol = facts[at + SHORTER];
      }
      least[n] = best;
      chosen[n] = choice;
    }
  }

  /** Gathers the parse, from its end, at the top of `#chosen`. Returns where it starts. */
  #traceBack(length: number): number {
    const facts = this.#facts;
    const chosen = this.#chosen;
    let first = length + 1;
    for (let n = length; n > 0;) {
      const symbol = chosen[--first] = chosen[n];
      // Knowing a token's length spares the wait for it, in text that hardly compresses.
      n -= symbol < TOKEN_COUNT ? 1 : facts[symbol * FACTS + LENGTH];
    }
    return first;
  }
}
