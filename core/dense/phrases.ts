import type { Decoder } from "./code.ts";
import type { Definitions } from "./definitions.ts";
import {
  ACTION_BITS,
  BUMP,
  CLEARANCE,
  DROP,
  END_OF_PHRASE,
  ENTRIES,
  GROWTH,
  HORIZON,
  JUMP_BITS,
  JUMP_MASK,
  KEY_BYTE,
  MAX_CUT,
  START,
  SUMMARY_SHIFT,
  VALUE_BYTE,
  VALUE_KIND,
} from "./steps.ts";
import * as tokens from "./tokens.ts";
import { MAX_PHRASE_TOKENS, MAX_SYMBOLS, MAX_TABLE_TOKENS, MAX_TAIL } from "./tokens.ts";

/** Every token has a step, every symbol an end, and there is one end to start with. */
const MAX_STEPS = MAX_TABLE_TOKENS + MAX_SYMBOLS + 1;

/** The symbols of a file, each turned into steps and summed up when it is first met. */
export class Phrases {
  readonly decoder: Decoder;
  readonly summaries: Int32Array;
  /** It starts with an end, on which a reader stands before its first symbol. `load` replaces it. */
  steps: Int32Array = Int32Array.of(END_OF_PHRASE);
  #stepCount: number = 1;
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    this.decoder = this.#definitions.decoder;
    // One more summary, of nothing, goes with the first end.
    this.summaries = new Int32Array(this.decoder.symbolCount + 1 << SUMMARY_SHIFT);
  }

  /** Where a symbol's steps start. Parts are shorter than their phrase, which bounds `nesting`. */
  load(symbol: number, nesting: number = 0): number {
    const at = symbol << SUMMARY_SHIFT;
    if (this.summaries[at + START] === 0) {
      if (nesting > MAX_PHRASE_TOKENS) {
        this.#definitions.fault("has a phrase that contains itself, or is nested too deep");
      }
      const definition = this.#definitions.read(symbol);
      if (typeof definition === "number") this.#addToken(at, definition);
      else {
        for (let i = 0; i < definition.length; i++) this.load(definition[i], nesting + 1);
        this.#addPhrase(at, definition);
      }
    }
    return this.summaries[at + START];
  }

  #addToken(at: number, token: number): void {
    let action = KEY_BYTE + token;
    let cut = 0;
    let growth = 1;
    if (
      token >= tokens.TOKEN_COUNT ||
      token >= tokens.VALUE_KIND + tokens.KIND_COUNT && token < tokens.DROP
    ) {
      this.#definitions.fault(`has the unknown token ${token}`);
    } else if (token >= tokens.DROP) {
      action = token >= tokens.BUMP ? BUMP : DROP;
      growth = -(token & MAX_TAIL) | 0;
      cut = (action === BUMP ? 1 : 0) - growth;
    } else if (token >= tokens.VALUE_BYTE) {
      action = (token >= tokens.VALUE_KIND ? VALUE_KIND : VALUE_BYTE) + (token & 0xff);
      growth = 0;
    }
    this.#reserve()[this.#stepCount] = (cut << ACTION_BITS | action) << JUMP_BITS;
    this.#finish(at, this.#stepCount + 1, growth << ACTION_BITS, token >= tokens.DROP ? 1 : 0);
  }

  #addPhrase(at: number, parts: number[]): void {
    const { summaries } = this;
    const steps = this.#reserve();
    let end = this.#stepCount;
    let growth = 0;
    let entries = 0;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i] << SUMMARY_SHIFT;
      for (let from = summaries[part + START]; steps[from] !== END_OF_PHRASE; from++) {
        steps[end++] = steps[from] - (growth << JUMP_BITS);
      }
      const highest = HORIZON - summaries[part + CLEARANCE] - growth;
      if (end - this.#stepCount > MAX_PHRASE_TOKENS) {
        this.#definitions.fault(`has a phrase of more than ${MAX_PHRASE_TOKENS} tokens`);
      }
      if (highest >> ACTION_BITS >= MAX_CUT) {
        this.#definitions.fault("has a phrase that drops more than a key can have");
      }
      growth += summaries[part + GROWTH];
      entries += summaries[part + ENTRIES];
    }
    this.#finish(at, end, growth, entries);
  }

  /** Makes room for the longest phrase, and for one more part that would make it too long. */
  #reserve(): Int32Array {
    if (this.#stepCount >= MAX_STEPS) {
      this.#definitions.fault(`stands for more than ${MAX_TABLE_TOKENS} tokens in all`);
    }
    const room = 2 * MAX_PHRASE_TOKENS + 1;
    if (this.#stepCount + room > this.steps.length) {
      const larger = new Int32Array(Math.min(4 * this.#stepCount, MAX_STEPS) + room);
      larger.set(this.steps);
      this.steps = larger;
    }
    return this.steps;
  }

  /** Sets the jumps of the newest row of steps, from its last to its first, and its summary. */
  #finish(at: number, end: number, growth: number, entries: number): void {
    const { steps, summaries } = this;
    const start = this.#stepCount;
    let highest = -HORIZON;
    steps[end] = END_OF_PHRASE;
    for (let i = end - 1; i >= start; i--) {
      const rank = steps[i] >> JUMP_BITS;
      let higher = i + 1;
      while (steps[higher] >> JUMP_BITS <= rank) higher += steps[higher] & JUMP_MASK;
      steps[i] = rank << JUMP_BITS | higher - i;
      if (higher === end && rank > highest) highest = rank;
    }
    this.#stepCount = end + 1;
    summaries[at + CLEARANCE] = HORIZON - highest;
    summaries[at + GROWTH] = growth;
    summaries[at + ENTRIES] = entries;
    summaries[at + START] = start;
  }
}
