// Tells a decimal that a float would change from one that it only spells another way.

/** A float keeps every decimal of this many digits, unless it is below `LEAST_NORMAL`. */
export const EXACT_DIGITS = 15;
const LEAST_NORMAL = 2 ** -1022;
/** The most digits that `toExponential` gives after the point. */
const MAX_PRECISION = 100;

/**
 * Is called with the text of each long decimal that a parser meets. Returns whether to store that
 * text in place of the nearest float.
 */
export type OnLongDecimal = (text: string) => boolean;

/**
 * Whether a number has more digits than `value`, its nearest float, holds: `99999999999999.99`
 * would come back as `99999999999999.98`. The float itself is not long, to however many digits it
 * is printed, as in `0.10000000000000001`.
 */
export function isLongDecimal(text: string, value: number = Number(text)): boolean {
  if (text.length <= EXACT_DIGITS && Math.abs(value) >= LEAST_NORMAL) return false;
  const shortest = String(value);
  if (text === shortest) return false;
  const digits = significantDigits(text);
  if (digits === significantDigits(shortest)) return false;
  if (digits.length > MAX_PRECISION) return true;
  if (digits === significantDigits(value.toExponential(digits.length - 1))) return false;
  // JavaScript rounds a tie up, but C's printf may round it down.
  return `${digits}5` !== significantDigits(value.toExponential(MAX_PRECISION));
}

/** A number's digits from the first that is not 0 to the last, without its point or exponent. */
function significantDigits(text: string): string {
  return /[1-9](?:\d*[1-9])?/.exec(text.replace(/\.|e.*/gi, ""))?.[0] ?? "";
}
