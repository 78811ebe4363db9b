// A phrase in memory is a row of steps, one for each token. A step is one integer:
//
//   | cut: 14 bits, signed | action: 10 bits | jump: 8 bits |
//
// The cut says where in the key the token acts: how many bytes before the place where the key ended
// when the phrase began. Cut and action together are the step's rank. Of two steps in one bucket,
// the one that takes the key further on in order has the higher rank, so a search that is waiting
// for one rank can pass every step below it. The jump leads to the next step of higher rank.

export const JUMP_BITS = 8;
export const JUMP_MASK = 0xff;
export const ACTION_BITS = 10;
export const ACTION_MASK = 0x3ff;
export const MAX_CUT = 0x1000;

// The actions, in rising order. None is 0, so that a search can wait for any step at all.
export const DROP = 1;
/** Plus the kind. */
export const VALUE_KIND = 2;
/** Plus the byte. */
export const VALUE_BYTE = 0x100;
/** Plus the byte. */
export const KEY_BYTE = 0x200;
/** The byte that it leaves depends on what came before, so it ranks above them all. */
export const BUMP = 0x3ff;

/** Ends every row, and outranks every step. */
export const END_OF_PHRASE = 0x7fffffff;

// Each symbol has a summary of four integers.
export const SUMMARY_SHIFT = 2;
/** `HORIZON` less the highest rank of its steps. Before the symbol is loaded, 0 passes no search. */
export const CLEARANCE = 0;
export const HORIZON = 0x20000000;
/** How much longer it leaves the key, shifted as a cut is in a rank. */
export const GROWTH = 1;
/** How many entries it ends. */
export const ENTRIES = 2;
/** Where its steps start; 0 before it is loaded. */
export const START = 3;

export function endsEntry(action: number): boolean {
  return action === DROP || action === BUMP;
}
