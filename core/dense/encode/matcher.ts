import { TOKEN_COUNT } from "../tokens.ts";
import { PairMap } from "./pair_map.ts";

// A state is a place in the spelling of the first phrase to reach it, and has these fields. Text
// mostly goes on as that phrase does, to the very next state, so most steps stay in the cache.
/** The token that leads to the next state, or `NO_TOKEN`; plus `HAS_BRANCHES` if others lead on. */
const NEXT = 0;
const FALLBACK = 1;
/** The longest symbol that ends here. */
const LONGEST = 2;
const STATE_CELLS = 3;
const NO_TOKEN = 0xffff;
const HAS_BRANCHES = 0x10000;

/** The state before any text. */
export const START = -1;

/** A matcher as plain data. */
export interface MatcherTables {
  readonly states: Int32Array;
  readonly branches: Int32Array;
}

/** An Aho-Corasick automaton, which finds every phrase that ends at each token of a text. */
export class Matcher {
  readonly #states: Int32Array;
  readonly #branches: PairMap;

  constructor(states: Int32Array, branches?: Int32Array) {
    this.#states = states;
    this.#branches = new PairMap(branches);
  }

  /**
   * Symbol `s` is spelt from `starts[s]` up to `starts[s + 1]`. Lengths must not fall. Also returns,
   * for each phrase, the longest other symbol that ends it.
   */
  static build(
    spellings: Uint16Array,
    starts: Int32Array,
  ): MatcherTables & { shorter: Int32Array } {
    const matcher = new Matcher(new Int32Array(spellings.length * STATE_CELLS));
    const shorter = matcher.#addAll(spellings, starts);
    return { states: matcher.#states, branches: matcher.#branches.slots, shorter };
  }

  #addAll(spellings: Uint16Array, starts: Int32Array): Int32Array {
    const count = starts.length - 1;
    const states = this.#states;
    const shorter = new Int32Array(count);
    for (let token = 0; token < TOKEN_COUNT; token++) {
      this.#addState(token * STATE_CELLS, START, token);
    }

    // All phrases grow a token at a time, so that every fallback exists before it is needed.
    const reached = starts.subarray(0, count).map((start) => spellings[start] * STATE_CELLS);
    for (let depth = 1, first = TOKEN_COUNT; first < count; depth++) {
      for (let s = first; s < count; s++) {
        const from = reached[s];
        const token = spellings[starts[s] + depth];
        let state = this.#follow(from, token);
        if (state === 0) {
          state = (starts[s] + depth) * STATE_CELLS;
          const fallback = this.step(states[from + FALLBACK], token);
          this.#addState(state, fallback, states[fallback + LONGEST]);
          if (state === from + STATE_CELLS) states[from + NEXT] += token - NO_TOKEN;
          else {
            states[from + NEXT] |= HAS_BRANCHES;
            this.#branches.add(from, token, state);
          }
        }
        reached[s] = state;
        if (starts[s] + depth + 1 < starts[s + 1]) continue;
        first++;
        shorter[s] = states[state + LONGEST];
        states[state + LONGEST] = s;
      }
    }
    return shorter;
  }

  step(state: number, token: number): number {
    for (; state !== START; state = this.#states[state + FALLBACK]) {
      const next = this.#follow(state, token);
      if (next !== 0) return next;
    }
    return token * STATE_CELLS;
  }

  longest(state: number): number {
    return this.#states[state + LONGEST];
  }

  /** The state that a token leads to without falling back, or 0. */
  #follow(state: number, token: number): number {
    const next = this.#states[state + NEXT];
    if ((next & NO_TOKEN) === token) return state + STATE_CELLS;
    return next & HAS_BRANCHES ? this.#branches.get(state, token) : 0;
  }

  #addState(state: number, fallback: number, longest: number): void {
    this.#states[state + NEXT] = NO_TOKEN;
    this.#states[state + FALLBACK] = fallback;
    this.#states[state + LONGEST] = longest;
  }
}
