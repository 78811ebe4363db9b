import type { ShortList } from "../../build/lists.ts";
import { TOKEN_COUNT } from "../tokens.ts";
import { Grammar, type Model } from "./grammar.ts";
import { PairMap } from "./pair_map.ts";
import { symbolCosts } from "./prune.ts";
import { T } from "./tune.ts";

/** Longer text is cut into pieces of this many tokens, which are parsed alone. */
const PIECE_TOKENS = 1 << 14;
const ROOT = 0;
const NONE = -1;

/**
 * Cuts text into the symbols of a model that cost the fewest bits in all. An Aho-Corasick automaton
 * finds the phrases that end at each token, so the time does not depend on how long they are.
 */
export class Parser {
  /** The model's symbols, renumbered by length, each phrase made of its cheapest parts. */
  readonly grammar: Grammar = new Grammar();
  readonly #costs: Int32Array;
  readonly #lengths: Int32Array;
  /** For each symbol, the longest other that ends it. */
  readonly #shorter: Int32Array;
  /** State `t + 1` is reached by the single token `t`; longer ones through `#edges`. */
  readonly #edges: PairMap;
  /** For each state: the one to fall back to, and the longest symbol that ends it. */
  readonly #fallback: Int32Array;
  readonly #longest: Int32Array;
  readonly #best: Int32Array = new Int32Array(PIECE_TOKENS + 1);
  readonly #choice: Int32Array = new Int32Array(PIECE_TOKENS + 1);
  readonly #found: Int32Array = new Int32Array(PIECE_TOKENS);

  constructor(model: Model) {
    const { tokens, starts } = model.grammar.spell();
    const lengths = model.grammar.lengths.view();
    const costs = symbolCosts(model);
    const order = Int32Array.from(lengths.keys()).sort((a, b) => lengths[a] - lengths[b] || a - b);
    this.#costs = order.map((symbol) => costs[symbol] * 64);
    this.#lengths = order.map((symbol) => lengths[symbol]);
    this.#shorter = new Int32Array(order.length).fill(NONE);
    this.#edges = new PairMap(tokens.length);
    this.#fallback = new Int32Array(tokens.length + 1);
    this.#longest = new Int32Array(tokens.length + 1);
    this.#buildAutomaton(tokens, order.map((symbol) => starts[symbol]));
    for (const symbol of order.subarray(TOKEN_COUNT)) {
      const count = this.#parsePiece(
        tokens,
        starts[symbol],
        starts[symbol + 1],
        lengths[symbol] - 1,
      );
      for (let i = count - 1; i >= 0; i--) this.grammar.parts.push(this.#found[i]);
      this.grammar.closePhrase();
    }
  }

  /** Adds the symbols of the text from `start` up to `end` to a list. Returns their cost in bits. */
  parse(text: Uint16Array, start: number, end: number, out: ShortList): number {
    let cost = 0;
    for (; start < end; start += PIECE_TOKENS) {
      const length = Math.min(end - start, PIECE_TOKENS);
      const count = this.#parsePiece(text, start, start + length, length);
      for (let i = count - 1; i >= 0; i--) out.push(this.#found[i]);
      cost += this.#best[length] / 64 - count;
    }
    return cost;
  }

  /** Grows all phrases a token at a time, so that every fallback exists before it is needed. */
  #buildAutomaton(tokens: Uint16Array, starts: Int32Array): void {
    const lengths = this.#lengths;
    const longest = this.#longest;
    for (let token = 0; token < TOKEN_COUNT; token++) longest[token + 1] = token;
    const states = starts.map((start) => tokens[start] + 1);
    let stateCount = TOKEN_COUNT + 1;
    for (let depth = 1, first = TOKEN_COUNT; first < starts.length; depth++) {
      for (let s = first; s < starts.length; s++) {
        const token = tokens[starts[s] + depth];
        let state = this.#edges.get(states[s], token);
        if (state === ROOT) {
          state = stateCount++;
          this.#fallback[state] = this.#step(this.#fallback[states[s]], token);
          longest[state] = longest[this.#fallback[state]];
          this.#edges.set(states[s], token, state);
        }
        states[s] = state;
        if (lengths[s] > depth + 1) continue;
        first++;
        this.#shorter[s] = longest[state];
        longest[state] = s;
      }
    }
  }

  #step(state: number, token: number): number {
    for (; state !== ROOT; state = this.#fallback[state]) {
      const next = this.#edges.get(state, token);
      if (next !== ROOT) return next;
    }
    return token + 1;
  }

  /** Leaves the symbols in `#found`, last first, and returns their number. */
  #parsePiece(text: Uint16Array, start: number, end: number, maxLength: number): number {
    const best = this.#best;
    const choice = this.#choice;
    const costs = this.#costs;
    const lengths = this.#lengths;
    const shorter = this.#shorter;
    const tries = T.tries ?? 16;
    for (let n = 1, state = ROOT; n <= end - start; n++) {
      const token = text[start + n - 1];
      state = this.#step(state, token);
      let least = best[n - 1] + costs[token];
      let chosen = token;
      for (
        let s = this.#longest[state], left = tries;
        s >= TOKEN_COUNT && left > 0;
        s = shorter[s], left--
      ) {
        const cost = best[n - lengths[s]] + costs[s];
        if (cost < least && lengths[s] <= maxLength) {
          least = cost;
          chosen = s;
        }
      }
      best[n] = least;
      choice[n] = chosen;
    }
    let count = 0;
    for (let n = end - start; n > 0; n -= lengths[choice[n]]) this.#found[count++] = choice[n];
    return count;
  }
}
