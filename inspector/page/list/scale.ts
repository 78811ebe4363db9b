// Browsers cap an element's height, Firefox at about 17 million pixels, and place it inexactly
// well before that. A taller list gets a shorter scroll track, and this maps between the two.

export const MAX_TRACK = 4_000_000;
/** This much at each end is not scaled, so that small moves can always reach the end. */
const MARGIN = 100_000;

/** Maps a position from 0 to `from` onto one from 0 to `to`. */
export function rescale(position: number, from: number, to: number): number {
  if (from === to || position <= MARGIN) return position;
  if (position >= from - MARGIN) return to - (from - position);
  return MARGIN + (position - MARGIN) / (from - 2 * MARGIN) * (to - 2 * MARGIN);
}
