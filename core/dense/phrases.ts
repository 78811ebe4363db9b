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
/** Enough for any table that this encoder writes, which has half the tokens that are allowed. */
const USUAL_STEPS = MAX_STEPS - MAX_TABLE_TOKENS / 2;

/** The symbols of a file, each turned into steps and summed up when it is first met. */
export class Phrases {
  readonly decoder: Decoder;
  readonly summaries: Int32Array;
  /** It starts with an end, on which a reader stands before its first symbol. `load` replaces it. */
  steps: Int32Array = Int32Array.of(END_OF_PHRASE);
  #stepCount: number = 1;
  /** How many steps each loaded symbol has. */
  readonly #lengths: Uint8Array;
  readonly #definitions: Definitions;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
    this.decoder = this.#definitions.decoder;
    this.#lengths = new Uint8Array(this.decoder.symbolCount);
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
        for (let i = 0; i < definition.length; i++) {
          if (this.#lengths[definition[i]] === 0) this.load(definition[i], nesting + 1);
        }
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
    const rank = cut << ACTION_BITS | action;
    const steps = this.#reserve(1);
    steps[this.#stepCount] = rank << JUMP_BITS | 1;
    this.#finish(at, 1, rank, growth << ACTION_BITS, token >= tokens.DROP ? 1 : 0);
  }

  /**
   * Copies the parts' steps, from the last to the first. A jump that lands within its own part
   * stays as it is. One that leads to the part's end goes on, by the jumps after it.
   */
  #addPhrase(at: number, parts: number[]): void {
    const { summaries } = this;
    const lengths = this.#lengths;
    let length = 0;
    let growth = 0;
    let entries = 0;
    let highest = -HORIZON;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i] << SUMMARY_SHIFT;
      highest = Math.max(highest, HORIZON - summaries[part + CLEARANCE] - growth);
      length += lengths[parts[i]];
      growth += summaries[part + GROWTH];
      entries += summaries[part + ENTRIES];
    }
    if (length > MAX_PHRASE_TOKENS) {
      this.#definitions.fault(`has a phrase of more than ${MAX_PHRASE_TOKENS} tokens`);
    }
    if (highest >> ACTION_BITS >= MAX_CUT) {
      this.#definitions.fault("has a phrase that drops more than a key can have");
    }

    const steps = this.#reserve(length);
    let to = this.#stepCount + length;
    for (let i = parts.length - 1, before = growth; i >= 0; i--) {
      const part = parts[i] << SUMMARY_SHIFT;
      const start = summaries[part + START];
      const end = to;
      const shift = (before -= summaries[part + GROWTH]) << JUMP_BITS;
      // Those that lead to the part's end rise in rank, so each goes on from where the last landed.
      let higher = end;
      for (let from = start + lengths[parts[i]]; from > start;) {
        const step = steps[--to] = steps[--from] - shift;
        if (to + (step & JUMP_MASK) < end) continue;
        while (steps[higher] >> JUMP_BITS <= step >> JUMP_BITS) higher += steps[higher] & JUMP_MASK;
        steps[to] = step & ~JUMP_MASK | higher - to;
      }
    }
    this.#finish(at, length, highest, growth, entries);
  }

  /** Makes room for a row of so many steps, and ends it. */
  #reserve(length: number): Int32Array {
    const end = this.#stepCount + length;
    if (end >= MAX_STEPS) {
      this.#definitions.fault(`stands for more than ${MAX_TABLE_TOKENS} tokens in all`);
    }
    if (end >= this.steps.length) {
      const most = end < USUAL_STEPS ? USUAL_STEPS : MAX_STEPS;
      // Unwritten room costs little, so a large table starts large and is seldom copied.
      const larger = new Int32Array(Math.min(4 * end + 8 * this.#lengths.length, most));
      larger.set(this.steps);
      this.steps = larger;
    }
    this.steps[end] = END_OF_PHRASE;
    return this.steps;
  }

  /** Sums up the newest row of steps. */
  #finish(at: number, length: number, highest: number, growth: number, entries: number): void {
    const { summaries } = this;
    summaries[at + CLEARANCE] = HORIZON - highest;
    summaries[at + GROWTH] = growth;
    summaries[at + ENTRIES] = entries;
    summaries[at + START] = this.#stepCount;
    this.#lengths[at >> SUMMARY_SHIFT] = length;
    this.#stepCount += length + 1;
  }
}
