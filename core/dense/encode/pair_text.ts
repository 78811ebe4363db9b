// A text in which two neighbouring symbols can be joined wherever they occur, in time that depends
// on how often they do and not on the length of the text.
//
// Nothing ever moves. Each symbol starts in one cell, and a phrase takes over the cells of its two
// halves. It is written in the first and the last of them, and the others mean nothing:
//
//   cell      0 1 2 3 4 5
//   at first  x a b c a b     the pair (a b) has the places 2 and 5
//   P = a b   x P P c P P     (P c) has the place 3
//   Q = P c   x Q . Q P P
//
// A pair's place is the cell where its second symbol starts, so it is still there if that cell and
// the one before hold its symbols. A join leaves stale places in the lists of the pairs that it
// overlaps. Their counts are then too high, until `recount` clears those places out.

import { oneIfZero } from "../../masks.ts";
import { DROP, MAX_PHRASE_TOKENS } from "../tokens.ts";
import { countUses, type Grammar, type Model } from "./grammar.ts";
import { log2 } from "./log2.ts";
import { Pairs } from "./pairs.ts";

/** Stands between two pieces of text that no phrase may span. No token has this number. */
export const BARRIER = DROP - 1;

/** The gain of a pair that no longer repeats. Counts only fall, so it never will again. */
export const NO_GAIN = -1;

/** A join is taken to save this much more, as it also opens the way to longer phrases. */
const OPTIMISM_BITS = 2;

/** In place of where a neighbour's next place goes: its pair is not kept. */
const NOT_LISTED = -1;

export class PairText {
  readonly #cells: Int32Array;
  readonly #grammar: Grammar;
  readonly #pairs: Pairs;
  /** How many symbols the text has. */
  #length: number;
  /** For each symbol: how often it occurs, and how many cells it takes. */
  readonly #uses: Int32Array;
  readonly #widths: Uint8Array;
  /** For each place of the last join: that place, and the symbols on either side of the phrase. */
  readonly #joined: Int32Array;
  readonly #lefts: Int32Array;
  readonly #rights: Int32Array;
  /** For `#listPairs`: a number for each symbol, all 0 between calls; and the symbols met. */
  readonly #tallies: Int32Array;
  readonly #met: Int32Array;

  /** The grammar may grow to `mostSymbols`. */
  constructor(cells: Int32Array, grammar: Grammar, mostSymbols: number) {
    const room = Math.min(grammar.size + cells.length, Math.max(grammar.size, mostSymbols));
    this.#cells = cells;
    this.#grammar = grammar;
    this.#length = cells.length;
    // Each cell starts with a place, and each join makes two more. Unwritten room costs nothing.
    this.#pairs = new Pairs(3 * cells.length);
    this.#uses = countUses(cells, room);
    this.#widths = new Uint8Array(room).fill(1, 0, grammar.size);
    this.#tallies = new Int32Array(room);
    this.#met = new Int32Array(room + 1);
    const most = this.#uses.subarray(0, grammar.size).reduce((a, b) => Math.max(a, b));
    this.#joined = new Int32Array(most);
    this.#lefts = new Int32Array(most);
    this.#rights = new Int32Array(most);
    this.#listFirstPairs();
  }

  get pairCount(): number {
    return this.#pairs.size;
  }

  /** Whether the grammar has no room for another phrase. */
  get isFull(): boolean {
    return this.#grammar.size === this.#uses.length;
  }

  model(): Model {
    const uses = new Float64Array(this.#uses.subarray(0, this.#grammar.size));
    uses[BARRIER] = 0;
    return { grammar: this.#grammar, uses };
  }

  /**
   * At most how many bits joining a pair would save, from how much more often it occurs than its
   * halves would meet by chance.
   */
  gainOf(pair: number): number {
    const { firsts, seconds, counts } = this.#pairs;
    const firstUses = this.#uses[firsts.items[pair]];
    const secondUses = this.#uses[seconds.items[pair]];
    const count = Math.min(counts.items[pair], firstUses, secondUses);
    if (count < 2) return NO_GAIN;
    const bits = log2(this.#length) + log2(count) - log2(firstUses) - log2(secondUses);
    return Math.max(0, count * (bits + OPTIMISM_BITS)) | 0;
  }

  /** At most how often a pair occurs. */
  countOf(pair: number): number {
    return this.#pairs.counts.items[pair];
  }

  /** No pair that occurs less often than this can gain so many bits. */
  leastCountFor(gain: number): number {
    return Math.floor(gain / (log2(this.#length) + OPTIMISM_BITS));
  }

  /** Drops a pair's stale places. */
  recount(pair: number): void {
    const { firsts, seconds, starts, counts, places } = this.#pairs;
    const start = starts.items[pair];
    const end = start + counts.items[pair];
    counts.items[pair] = keepLive(
      this.#cells,
      firsts.items[pair],
      seconds.items[pair],
      places,
      start,
      end,
    );
  }

  /** Makes a phrase of a pair that has just been recounted, and lists the pairs that it is in. */
  join(pair: number): void {
    const { firsts, seconds, counts } = this.#pairs;
    const first = firsts.items[pair];
    const second = seconds.items[pair];
    const before = this.#widths[first];
    const after = this.#widths[second];
    this.#grammar.parts.push(first);
    this.#grammar.parts.push(second);
    const phrase = this.#grammar.closePhrase();
    const count = this.#replace(pair, phrase, before, after);
    counts.items[pair] = 0;
    this.#widths[phrase] = before + after;
    this.#uses[phrase] = count;
    this.#uses[first] -= count;
    this.#uses[second] -= count;
    this.#length -= count;
    this.#listPairs(phrase, this.#lefts, count, -before);
    this.#listPairs(phrase, this.#rights, count, after);
  }

  /**
   * Writes a phrase over so many cells before and after each of a pair's places, and counts them.
   */
  #replace(pair: number, phrase: number, before: number, after: number): number {
    const cells = this.#cells;
    const joined = this.#joined;
    const lefts = this.#lefts;
    const rights = this.#rights;
    const { firsts, starts, counts, places } = this.#pairs;
    const first = firsts.items[pair];
    let count = 0;
    for (let i = starts.items[pair], end = i + counts.items[pair]; i < end; i++) {
      const place = places[i];
      // In a run of one symbol, the last join has taken this pair's first half.
      if (cells[place - 1] !== first) continue;
      cells[place] = BARRIER;
      cells[place - before] = cells[place + after - 1] = phrase;
      lefts[count] = place > before ? cells[place - before - 1] : BARRIER;
      rights[count] = place + after < cells.length ? cells[place + after] : BARRIER;
      joined[count++] = place;
    }
    return count;
  }

  /** Sorts the places by the symbol before them, and then each symbol's by the one that follows. */
  #listFirstPairs(): void {
    const uses = this.#uses.subarray(0, this.#grammar.size);
    // The lists are written over the sorted places, and never overtake those yet to be read.
    const { places } = this.#pairs;
    sortPlaces(this.#cells, uses, places);
    for (let symbol = 0, start = 0; symbol < uses.length; start += uses[symbol++]) {
      if (uses[symbol] < 2 || symbol === BARRIER) continue;
      this.#gatherRights(start, uses[symbol]);
      this.#listPairs(symbol, this.#rights, uses[symbol], 0);
    }
  }

  #gatherRights(start: number, count: number): void {
    const cells = this.#cells;
    const joined = this.#joined;
    const rights = this.#rights;
    const { places } = this.#pairs;
    for (let i = 0; i < count; i++) {
      const place = joined[i] = places[start + i];
      rights[i] = place < cells.length ? cells[place] : BARRIER;
    }
  }

  /**
   * Adds the pairs that a symbol makes with its neighbours on one side, by a counting sort. Their
   * places are `shift` cells from those in `#joined`, and so before them for neighbours on the
   * left.
   */
  #listPairs(symbol: number, neighbours: Int32Array, count: number, shift: number): void {
    const tallies = this.#tallies;
    const met = this.#met;
    const kinds = tally(neighbours, count, tallies, met);
    if (kinds < count) {
      this.#addPairs(symbol, kinds, shift < 0);
      this.#writePlaces(neighbours, count, shift);
    }
    for (let i = 0; i < kinds; i++) tallies[met[i]] = 0;
  }

  /** Adds a pair for each neighbour met that repeats, whose tally becomes where its places go. */
  #addPairs(symbol: number, kinds: number, isOnLeft: boolean): void {
    const tallies = this.#tallies;
    const lengths = this.#grammar.lengths.items;
    for (let i = 0; i < kinds; i++) {
      const neighbour = this.#met[i];
      const count = tallies[neighbour];
      const canJoin = count > 1 && neighbour !== BARRIER &&
        lengths[neighbour] + lengths[symbol] <= MAX_PHRASE_TOKENS;
      tallies[neighbour] = canJoin
        ? this.#pairs.add(isOnLeft ? neighbour : symbol, isOnLeft ? symbol : neighbour, count)
        : NOT_LISTED;
    }
  }

  #writePlaces(neighbours: Int32Array, count: number, shift: number): void {
    const tallies = this.#tallies;
    const joined = this.#joined;
    const { places } = this.#pairs;
    for (let i = 0; i < count; i++) {
      const at = tallies[neighbours[i]];
      if (at === NOT_LISTED) continue;
      places[at] = joined[i] + shift;
      tallies[neighbours[i]] = at + 1;
    }
  }
}

/** Counts each of some symbols in `tallies`, lists the distinct ones, and returns their number. */
function tally(symbols: Int32Array, count: number, tallies: Int32Array, met: Int32Array): number {
  let kinds = 0;
  for (let i = 0; i < count; i++) {
    const symbol = met[kinds] = symbols[i];
    kinds += oneIfZero(tallies[symbol]++);
  }
  return kinds;
}

/** Of some places, moves those that still hold a pair to the front, and counts them. */
function keepLive(
  cells: Int32Array,
  first: number,
  second: number,
  places: Int32Array,
  start: number,
  end: number,
): number {
  let count = 0;
  // With no branch on the cells, the loads of many places are under way at once.
  for (let i = start; i < end; i++) {
    const place = places[start + count] = places[i];
    count += oneIfZero((cells[place - 1] ^ first) | (cells[place] ^ second));
  }
  return count;
}

/** Writes the place after each cell, in the order of the cells' symbols. */
function sortPlaces(cells: Int32Array, uses: Int32Array, places: Int32Array): void {
  const next = new Int32Array(uses.length);
  for (let symbol = 1; symbol < uses.length; symbol++) {
    next[symbol] = next[symbol - 1] + uses[symbol - 1];
  }
  for (let i = 0; i < cells.length; i++) places[next[cells[i]]++] = i + 1;
}
