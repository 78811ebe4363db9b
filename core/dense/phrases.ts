import type { Decoder } from "./code.ts";
import type { Definitions } from "./definitions.ts";
import {
  BUMP_ACTION,
  DROP_ACTION,
  END_OF_PHRASE,
  entriesOf,
  firstStepOf,
  growthOf,
  highestOf,
  isSoundRank,
  jumpOf,
  KEY_ACTION,
  KIND_ACTION,
  makeRank,
  makeStep,
  NO_ACTION,
  rankOf,
  setSummary,
  summaryOf,
  VALUE_ACTION,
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
  /**
   * The rows of the loaded symbols, after one end on which a reader stands before its first symbol.
   * `load` may replace this array with a larger one, so read it again after a load.
   */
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
    this.summaries = new Int32Array(summaryOf(this.decoder.symbolCount + 1));
  }

  /** Where a symbol's steps start. Parts are shorter than their phrase, which bounds `nesting`. */
  load(symbol: number, nesting: number = 0): number {
    if (this.#lengths[symbol] === 0) {
      if (nesting > MAX_PHRASE_TOKENS) {
        this.#definitions.fault("has a phrase that contains itself, or is nested too deep");
      }
      const definition = this.#definitions.read(symbol);
      if (typeof definition === "number") this.#addToken(symbol, definition);
      else {
        for (let i = 0; i < definition.length; i++) {
          if (this.#lengths[definition[i]] === 0) this.load(definition[i], nesting + 1);
        }
        this.#addPhrase(symbol, definition);
      }
    }
    return firstStepOf(this.summaries, summaryOf(symbol));
  }

  #addToken(symbol: number, token: number): void {
    let action = KEY_ACTION + token;
    let cut = 0;
    let growth = 1;
    if (
      token >= tokens.TOKEN_COUNT ||
      token >= tokens.VALUE_KIND + tokens.KIND_COUNT && token < tokens.DROP
    ) {
      this.#definitions.fault(`has the unknown token ${token}`);
    } else if (token >= tokens.DROP) {
      action = token >= tokens.BUMP ? BUMP_ACTION : DROP_ACTION;
      growth = -(token & MAX_TAIL) | 0;
      cut = (action === BUMP_ACTION ? 1 : 0) - growth;
    } else if (token >= tokens.VALUE_BYTE) {
      action = (token >= tokens.VALUE_KIND ? KIND_ACTION : VALUE_ACTION) + (token & 0xff);
      growth = 0;
    }
    const rank = makeRank(cut, action);
    const steps = this.#reserve(1);
    steps[this.#stepCount] = makeStep(rank, 1);
    this.#finish(symbol, 1, rank, makeRank(growth, NO_ACTION), token >= tokens.DROP ? 1 : 0);
  }

  #addPhrase(symbol: number, parts: number[]): void {
    const { summaries } = this;
    const lengths = this.#lengths;
    let length = 0;
    let growth = 0;
    let entries = 0;
    let highest = 0;
    for (let i = 0; i < parts.length; i++) {
      const part = summaryOf(parts[i]);
      highest = Math.max(highest, highestOf(summaries, part) - growth);
      length += lengths[parts[i]];
      growth += growthOf(summaries, part);
      entries += entriesOf(summaries, part);
    }
    if (length > MAX_PHRASE_TOKENS) {
      this.#definitions.fault(`has a phrase of more than ${MAX_PHRASE_TOKENS} tokens`);
    }
    if (!isSoundRank(highest)) {
      this.#definitions.fault("has a phrase that drops more than a key can have");
    }

    const steps = this.#reserve(length);
    for (let i = parts.length - 1, before = growth, end = this.#stepCount + length; i >= 0; i--) {
      const part = summaryOf(parts[i]);
      before -= growthOf(summaries, part);
      copyPart(steps, firstStepOf(summaries, part), lengths[parts[i]], end, before);
      end -= lengths[parts[i]];
    }
    this.#finish(symbol, length, highest, growth, entries);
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
  #finish(symbol: number, length: number, highest: number, growth: number, entries: number): void {
    setSummary(this.summaries, summaryOf(symbol), highest, growth, entries, this.#stepCount);
    this.#lengths[symbol] = length;
    this.#stepCount += length + 1;
  }
}

/**
 * Copies a part's steps into a phrase, so that they end at `end`, where those of the later parts
 * already lie. The earlier parts grow the key by `growth`. A jump that lands within the part stays
 * as it is. One that leads to the part's end goes on, by the jumps after it.
 */
function copyPart(
  steps: Int32Array,
  start: number,
  length: number,
  end: number,
  growth: number,
): void {
  const shift = makeStep(growth, 0);
  // Those that lead to the part's end rise in rank, so each goes on from where the last landed.
  let higher = end;
  for (let from = start + length, to = end; from > start;) {
    const step = steps[--to] = steps[--from] - shift;
    if (to + jumpOf(step) < end) continue;
    const rank = rankOf(step);
    while (rankOf(steps[higher]) <= rank) higher += jumpOf(steps[higher]);
    steps[to] = makeStep(rank, higher - to);
  }
}
