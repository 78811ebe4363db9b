// As a number, 3.10 is 3.1. That is right for a price, but not for a version or a section.

import { excerpt, notice, option } from "../../notice.ts";
import type { Doubts } from "../doubts.ts";
import { shownNumber } from "../numbers.ts";

interface Decimal {
  readonly text: string;
  readonly places: number;
  readonly line: number;
}

/** Of the decimals with one whole part: the shortest, and the longest that ends in a zero. */
interface Extremes {
  shortest: Decimal;
  padded?: Decimal;
}

/** Whole parts are told apart by their remainder, which bounds the memory and hides no pair. */
const WHOLE_PARTS = 100;

/** The names of columns whose decimals are labels, where any last zero matters. */
const VERSIONS = /(?<![a-z])(?:version|release)$|^(?:ver|section|chapter|clause)$/i;

/**
 * Watches a column of numbers for a last zero that means something. Prices are padded to one
 * length, so such a zero is in doubt only beside a shorter decimal, as 3.10 is beside 3.1 or 3.9,
 * or under a name such as `version`.
 */
export class ZerosCheck {
  readonly #byWholePart: (Extremes | undefined)[] = [];
  readonly #isVersions: boolean;
  /** In a column of versions, the first that ends in a zero. */
  #version: Decimal | undefined;
  #pair: Required<Extremes> | undefined;

  constructor(private readonly name: string) {
    this.#isVersions = VERSIONS.test(name);
  }

  add(text: string, value: number, line: number): void {
    const point = text.indexOf(".");
    if (this.#pair || point < 0 || /e/i.test(text)) return;
    const places = text.length - point - 1;
    const decimal = { text, places, line };
    const seen = this.#byWholePart[Math.trunc(Math.abs(value)) % WHOLE_PARTS] ??= {
      shortest: decimal,
    };
    if (places < seen.shortest.places) seen.shortest = decimal;
    if (text.endsWith("0") && places > (seen.padded?.places ?? 1)) seen.padded = decimal;
    const { shortest, padded } = seen;
    if (this.#isVersions) this.#version ??= padded;
    if (padded && padded.places > shortest.places) {
      this.#pair = { shortest, padded };
    }
  }

  /** Call this after the last row. */
  report(doubts: Doubts): void {
    const padded = this.#pair?.padded ?? this.#version;
    if (!padded) return;
    const long = shownNumber(padded.text);
    const beside = this.#pair ? ` beside ${shownNumber(this.#pair.shortest.text)}` : "";
    const wayOut = notice`if its zeros matter, as in versions, use ${option("text", this.name)}`;
    doubts.add((place) => {
      const state = `column ${excerpt(this.name)} has ${long} (${place})${beside}`;
      return notice`${state}, and as a number ${long} is ${Number(padded.text)}; ${wayOut}`;
    }, padded.line);
  }
}
