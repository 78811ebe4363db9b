// The fast path to a number that is stored in digits. It reports no fault: where it gives
// `undefined`, `Values.toSlot` gives the error.

import { INT } from "../tags.ts";
import { decodeUtf8 } from "../utf8.ts";
import { DECIMAL, MAX_INTEGER_BYTES, MINUS, ZERO } from "./tokens.ts";

/** The integer or decimal of this kind that the bytes spell, if they spell a valid one. */
export function numberOfDigits(
  kind: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number | bigint | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (end <= first || end - start > MAX_INTEGER_BYTES) return undefined;
  let value = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  if (first > start) value = 0 - value;
  const isSafe = Number.isSafeInteger(value);
  if (kind >= DECIMAL) {
    let power = 1;
    for (let places = kind - DECIMAL; places > 0; places--) power *= 10;
    return isSafe ? value / power : undefined;
  }
  if (isSafe && (kind === INT || value >= 0)) return value;
  const big = BigInt(decodeUtf8(bytes, start, end)!);
  return big === (kind === INT ? BigInt.asIntN : BigInt.asUintN)(64, big) ? big : undefined;
}
