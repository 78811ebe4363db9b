// How a reader holds a phrase: as a row of steps, one for each token, and a summary of them all.
// To a reader every symbol is a phrase, even one of a single token. A step is one integer:
//
//   | cut: 14 bits, signed | action: 10 bits | jump: 8 bits |
//   |<---------------- rank ---------------->|
//
// The action is what the token does. The cut is where in the key it does that: how many bytes
// before the place where the key ended when the phrase began. It is negative beyond that place. A
// drop acts where the next byte will be added, and a bump on the byte that it changes.
//
// Cut and action together are the step's rank. Of two steps in one phrase, the one that acts on an
// earlier byte, or writes a higher byte at the same place, has the higher rank. So a search that is
// waiting for one rank can pass every step below it. The jump is the distance to the next step of
// higher rank, or else to `END_OF_PHRASE`. docs/architecture.md has an example.

const JUMP_BITS = 8;
const JUMP_MASK = 0xff;
const ACTION_BITS = 10;
const ACTION_MASK = 0x3ff;
/** No cut in a sound file comes near this, either way. */
const MAX_CUT = 0x1000;

// The actions, in rising order.
/** No step has it, so a search that waits for it stops at any step that acts at its place. */
export const NO_ACTION = 0;
export const DROP_ACTION = 1;
/** Plus the kind of value. */
export const KIND_ACTION = 2;
/** Plus the byte. */
export const VALUE_ACTION = 0x100;
/** Plus the byte. */
export const KEY_ACTION = 0x200;
/** The byte that a bump leaves depends on what came before, so it ranks above them all. */
export const BUMP_ACTION = 0x3ff;

// V8 folds only the constants that a module keeps to itself, so the functions below use these.
/** The two bits of a step that tell a key's bytes and a value's from each other and all else. */
const CLASS_MASK = 0x300 << JUMP_BITS;
const KEY_CLASS = KEY_ACTION << JUMP_BITS;
const VALUE_CLASS = VALUE_ACTION << JUMP_BITS;
const DROPS = DROP_ACTION;
const BUMPS = BUMP_ACTION;

/** Ends every row, and outranks every step. */
export const END_OF_PHRASE = 0x7fffffff;

export function makeStep(rank: number, jump: number): number {
  return (rank << JUMP_BITS) | jump;
}

export function rankOf(step: number): number {
  return step >> JUMP_BITS;
}

export function jumpOf(step: number): number {
  return step & JUMP_MASK;
}

export function cutOf(step: number): number {
  return step >> (JUMP_BITS + ACTION_BITS);
}

export function actionOf(step: number): number {
  return (step >> JUMP_BITS) & ACTION_MASK;
}

/** The byte that a step adds to the key or the value. */
export function byteOf(step: number): number {
  return (step >> JUMP_BITS) & 0xff;
}

export function addsToKey(step: number): boolean {
  return (step & CLASS_MASK) === KEY_CLASS;
}

export function addsToValue(step: number): boolean {
  return (step & CLASS_MASK) === VALUE_CLASS;
}

export function endsEntry(action: number): boolean {
  return action === DROPS || action === BUMPS;
}

export function makeRank(cut: number, action: number): number {
  return (cut << ACTION_BITS) | action;
}

export function cutIn(rank: number): number {
  return rank >> ACTION_BITS;
}

export function actionIn(rank: number): number {
  return rank & ACTION_MASK;
}

/** The rank of an action one byte further along the key. */
export function nextRank(rank: number, action: number): number {
  return ((rank & ~ACTION_MASK) - (1 << ACTION_BITS)) | action;
}

/** The rank of a bump that changes the key's byte at the place of this rank. */
export function bumpAt(rank: number): number {
  return rank | ACTION_MASK;
}

/** Whether a rank is below `END_OF_PHRASE`, and far from overflow. */
export function isSoundRank(rank: number): boolean {
  return ((rank + (MAX_CUT << ACTION_BITS)) >>> 0) < (2 * MAX_CUT) << ACTION_BITS;
}

// A summary is four cells of one array, and is named by the place of its first.
const SUMMARY_SHIFT = 2;
/**
 * The highest rank of the symbol's steps, less `HORIZON`. So the zeros of a symbol that is not
 * loaded yet outrank what any search waits for, and it needs no test of its own.
 */
const HIGHEST = 0;
const GROWTH = 1;
const ENTRIES = 2;
const FIRST_STEP = 3;
const HORIZON = 0x20000000;

/**
 * More than any rank is above another: the gap (see finder.ts) before any step has fallen short.
 */
export const NO_GAP = 0x20000000;

export function summaryOf(symbol: number): number {
  return symbol << SUMMARY_SHIFT;
}

export function symbolIn(summary: number): number {
  return summary >> SUMMARY_SHIFT;
}

/** The highest rank among a symbol's steps. */
export function highestOf(summaries: Int32Array, summary: number): number {
  return (summaries[summary | HIGHEST] + HORIZON) | 0;
}

/** What to add to a rank once a symbol has gone by: how much longer it leaves the key, as a cut. */
export function growthOf(summaries: Int32Array, summary: number): number {
  return summaries[summary | GROWTH];
}

/** How many entries a symbol ends. */
export function entriesOf(summaries: Int32Array, summary: number): number {
  return summaries[summary | ENTRIES];
}

/** Where a symbol's steps start, or 0 before it is loaded. */
export function firstStepOf(summaries: Int32Array, summary: number): number {
  return summaries[summary | FIRST_STEP];
}

export function setSummary(
  summaries: Int32Array,
  summary: number,
  highest: number,
  growth: number,
  entries: number,
  firstStep: number,
): void {
  summaries[summary | HIGHEST] = highest - HORIZON;
  summaries[summary | GROWTH] = growth;
  summaries[summary | ENTRIES] = entries;
  summaries[summary | FIRST_STEP] = firstStep;
}
