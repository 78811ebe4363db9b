// Finds the frame in which a column's numbers are small integers.

import { widthOf } from "../../core/internal.ts";
import {
  FLOAT_BITS,
  type Frame,
  MAX_FRAME_BITS,
  MAX_PLACES,
  MAX_SCALED,
  scaleOf,
} from "../layout.ts";
import type { ColumnKind } from "../schema.ts";

/** No number that a frame holds is spelled with more characters. */
const MAX_NUMERAL_LENGTH = 19;

/** A number as an integer of a frame, or `undefined` if the frame does not hold it. */
export function inFrame({ scale, least, width }: ColumnKind, number: number): number | undefined {
  const scaled = Math.round(number * scale);
  const isExact = scaled / scale === number && !Object.is(number, -0);
  return isExact && scaled >= least && widthOf(scaled - least) <= width
    ? scaled - least
    : undefined;
}

/** The number that a string spells just as `String` would, without an exponent, if it does. */
export function numeralOf(text: string): number | undefined {
  const last = text.charCodeAt(text.length - 1);
  if (!(last >= 0x30 && last <= 0x39) || text.length > MAX_NUMERAL_LENGTH) return undefined;
  const number = Number(text);
  return String(number) === text && !text.includes("e") ? number : undefined;
}

/** The numbers of a column, by how many decimal places each has. */
export class Decimals {
  count: number = 0;
  readonly #byPlaces: { count: number; least: number; greatest: number }[] = [];

  add(number: number): void {
    this.count++;
    const places = placesOf(number);
    if (places === undefined) return;
    const some = this.#byPlaces[places] ??= { count: 0, least: number, greatest: number };
    some.count++;
    if (number < some.least) some.least = number;
    if (number > some.greatest) some.greatest = number;
  }

  /** The frame that stores the numbers in the fewest bits, and how many of them it surely holds. */
  frame(): (Frame & { held: number }) | undefined {
    let best: (Frame & { held: number }) | undefined;
    let fewestBits = this.count * FLOAT_BITS;
    let [held, least, greatest] = [0, Infinity, -Infinity];
    this.#byPlaces.forEach((some, places) => {
      held += some.count;
      least = Math.min(least, some.least);
      greatest = Math.max(greatest, some.greatest);
      const [low, high] = [least, greatest].map((number) => Math.round(number * scaleOf(places)));
      if (places > 0 && Math.max(-low, high) >= MAX_SCALED) return;
      const width = widthOf(high - low);
      const bits = held * width + (this.count - held) * FLOAT_BITS;
      if (width > MAX_FRAME_BITS || bits >= fewestBits) return;
      fewestBits = bits;
      best = { places, least: low, width, held };
    });
    return best;
  }
}

function placesOf(number: number): number | undefined {
  if (Number.isSafeInteger(number)) return Object.is(number, -0) ? undefined : 0;
  for (let places = 1, scale = 10; places <= MAX_PLACES; places++, scale *= 10) {
    const scaled = Math.round(number * scale);
    if (Math.abs(scaled) >= MAX_SCALED) break;
    if (scaled / scale === number) return places;
  }
  return undefined;
}
