// Infers the types of cells, a column at a time: `10001` is a number among numbers, but text
// among codes such as `02134`.

import type { TypedValue } from "../../../core/mod.ts";
import { isLongDecimal } from "../../../json/internal_write.ts";
import { excerpt, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import type { NumberText } from "../../sink.ts";
import type { Doubt, Doubts } from "../doubts.ts";
import { BEYOND_FLOATS, isInteger, numberFrom, type Roundings } from "../numbers.ts";
import { MISSING } from "./header.ts";
import { GROUPED_BY_POINT } from "./thousands.ts";
import { ZerosCheck } from "./zeros.ts";

export type CellValue = null | boolean | string | TypedValue;

/** A `wide` integer needs more than 64 bits, and a `vast` decimal is beyond a float's range. */
type CellClass = "number" | "wide" | "vast" | "boolean" | "code" | "local" | "missing" | "word";

/** What the columns of one input share. */
export interface Typing {
  readonly options: ReadOptions;
  readonly doubts: Doubts;
  readonly roundings: Roundings;
}

/** A number as JSON spells it, so `007`, `+44` and `1,5` are not. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
/** Codes such as `48E0021` and `2310009E13`. No program writes an exponent in either way. */
const FALSE_EXPONENT = /^(?:\d+[eE]0\d|\d{4,}[eE]\d)/;
/** Like `+1.5`, `.5` or `1e400`, which are no sign that the numbers beside them are codes. */
const LOOSE_DECIMAL = /^(?!0\d)(?:[-+]?\d*\.\d*(?:e[-+]?\d+)?|-?\d+e[-+]\d+|-?\de[1-9]\d*)$/i;
const BOOLEAN = /^(?:true|false)$/i;

/** A number with a decimal comma or grouped digits, whose value depends on the country. */
const LOCAL_NUMBER = /^-?(?:\d+,\d+|\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+(?:[,.]\d+)?)$/;

/** Digits, perhaps with letters and joining marks: `007`, `+44`, `7F31A`, `1.2.3`. */
const CODE = /^(?=.*\d)[+#]?\w[\w./-]*$/;

/** Like a code, but no sign that numbers beside it are codes: `+3`, `10-20`, `1/2`, `5kg`. */
const QUANTITY = /^(?:\+[1-9]\d{0,5}|\d{1,3}[-/][1-9]\d{0,2}|[1-9][\d.]*(?![a-f]+$)[a-z]{2,3})$/;

/** A number with a currency, a unit, or an accountant's or typesetter's minus: `$3`, `5 kg`, `(2)`. */
const AMOUNT = RegExp(
  "^(?:-?\\p{Sc} ?-?N|-?N ?(?:\\p{Sc}|%|°[CF]?|(?!st|nd|rd|th)[a-z]{2,3})|-?N [a-z]|N-|\\(\\p{Sc}?N\\)|−N)$"
    .replaceAll("N", "\\d[\\d.,]*"),
  "u",
);
/** The share of a text column's cells that must be numbers or amounts for it to be meant as numbers. */
const MOSTLY = 0.9;

/** A table of settings calls its column so, and so does `trp decode` for a dictionary. */
const ANY_TYPE = /^value$/i;

const STAYS_TEXT: Doubt = (place) =>
  `numbers with a decimal comma or grouped digits stay text (${place}); write them as 1234.5`;

const DIGIT = /\p{Nd}/u;
const NO_NUMBER: Doubt = (place) =>
  `among numbers, a cell that has digits but is no number stays text (${place}); write it as 1234.5`;

const KEEP_DIGITS = option("keepDigits", true);
const TOO_WIDE: Doubt = (place) =>
  notice`a number too wide for 64 bits stays text (${place}); ${KEEP_DIGITS} stores it as a number`;

/** What the first cells of a column are. */
export class Census {
  readonly count: Record<CellClass, number> = {
    number: 0,
    wide: 0,
    vast: 0,
    boolean: 0,
    code: 0,
    local: 0,
    missing: 0,
    word: 0,
  };
  hasDecimalCommas: boolean = false;
  /** Whether every cell that is not empty is an integer, with no zero or plus sign in front. */
  areIntegers: boolean = true;
  /** One word alone, however often it comes, stands for a missing value, as `unknown` does. */
  hasSeveralWords: boolean = false;
  /** The first cell that is an amount, and how many are. */
  amounts: { text: string; line: number; count: number } | undefined;
  #firstWord: string | undefined;

  /** Whether the cells are numbers to a reader, but some have marks that keep them from being so. */
  get areAmounts(): boolean {
    const { number, local, word, code } = this.count;
    const amounts = this.amounts?.count ?? 0;
    return amounts > 0 && amounts + number + local >= MOSTLY * (word + code + number + local);
  }

  add(cell: string, line: number): void {
    const kind = classify(cell);
    this.count[kind]++;
    this.areIntegers &&= cell === "" || isInteger(cell);
    if ((kind === "word" || kind === "code") && AMOUNT.test(cell)) {
      (this.amounts ??= { text: cell, line, count: 0 }).count++;
    }
    if (kind === "word") this.hasSeveralWords ||= cell !== (this.#firstWord ??= cell);
    this.hasDecimalCommas ||= kind === "local" && /,(?:\d\d?|\d{4,})$/.test(cell);
  }
}

/** The type of one column. */
export class ColumnType {
  /** `mixed` is like a table of settings, where each cell has a type of its own. */
  #kind: "numbers" | "text" | "mixed";
  readonly #hasDecimalCommas: boolean;
  /** Whether a wide integer is a number. A plain dictionary has no type for one, but a table has. */
  readonly #keepsWide: boolean;
  /** Whether the column is text only because most of its integers are wide. */
  readonly #isTooWide: boolean;
  #gaveNumber: boolean = false;
  /** Counts on where the first cells were all missing, until a later one shows the column's type. */
  #lateCensus: Census | undefined;
  readonly #typing: Typing;
  readonly #zeros: ZerosCheck;
  readonly #lateCode: Doubt;

  constructor(name: string, census: Census, typing: Typing) {
    const { count, hasDecimalCommas, hasSeveralWords } = census;
    const { table = false, keepDigits = false } = typing.options;
    this.#keepsWide = table || keepDigits;
    const numbers = count.number + (this.#keepsWide ? count.wide : 0);
    const typed = numbers + count.local + count.boolean;
    const isWords = count.word > typed && (hasSeveralWords || typed === 0);
    const isMixed = numbers > 0 && count.boolean > 0 ||
      ANY_TYPE.test(name) && typed > 0 && hasSeveralWords;
    const isText = count.code > 0 || isWords;
    this.#isTooWide = !isText && count.wide > typed;
    this.#kind = isMixed ? "mixed" : isText || this.#isTooWide ? "text" : "numbers";
    if (this.#kind === "numbers" && typed === 0 && !ANY_TYPE.test(name)) this.#lateCensus = census;
    this.#hasDecimalCommas = hasDecimalCommas;
    this.#typing = typing;
    this.#zeros = new ZerosCheck(name);
    // A table sorts and compares its cells, and as text `$9` is more than `$10`.
    if (table && this.#kind === "text" && census.areAmounts) {
      const { text, line } = census.amounts!;
      typing.doubts.add(amountsAsText(name, text), line);
    }
    const state = `column ${excerpt(name)} was read as numbers, but has codes too`;
    const wayOut = notice`to keep all of it as text, use ${option("text", name)}`;
    this.#lateCode = (place) => notice`${state} (${place}); ${wayOut}`;
  }

  value(text: string, line: number): CellValue | NumberText {
    const { doubts } = this.#typing;
    if (text === "") return null;
    if (this.#lateCensus) this.#judgeLate(this.#lateCensus, text, line);
    if (this.#kind === "text") {
      if (this.#isTooWide && classify(text) === "wide") doubts.add(TOO_WIDE, line);
      return text;
    }
    const number = numberIn(text);
    if (number && !(this.#hasDecimalCommas && GROUPED_BY_POINT.test(text))) {
      this.#gaveNumber = true;
      return number.type === "float64" ? this.#decimal(text, number, line) : number;
    }
    const kind = number ? "local" : classify(text);
    if (kind === "boolean") return text.length === "true".length;
    if (kind === "wide" || kind === "vast") return this.#outsized(text, kind, line);
    if (kind === "local") doubts.add(STAYS_TEXT, line);
    else if (kind === "code" && this.#kind === "numbers") {
      if (this.#gaveNumber) doubts.add(this.#lateCode, line);
      else this.#kind = "text";
    } else if (this.#kind === "numbers" && DIGIT.test(text)) doubts.add(NO_NUMBER, line);
    return text;
  }

  /** Notes what only the whole column shows. Call this after the last row. */
  report(): void {
    this.#zeros.report(this.#typing.doubts);
  }

  /** A column that starts with several words is text, however far down they come. */
  #judgeLate(census: Census, text: string, line: number): void {
    census.add(text, line);
    if (census.hasSeveralWords && !census.amounts) this.#kind = "text";
    if (this.#kind === "text" || census.count.number + census.count.boolean > 0) {
      this.#lateCensus = undefined;
    }
  }

  #decimal(text: string, number: TypedValue, line: number): TypedValue | NumberText {
    const { options, roundings } = this.#typing;
    const value = number.value as number;
    if (isLongDecimal(text, value)) {
      if (options.keepDigits) return { number: text };
      roundings.add(text, () => line);
    } else this.#zeros.add(text, value, line);
    return number;
  }

  #outsized(text: string, kind: "wide" | "vast", line: number): string | NumberText {
    const { options, doubts } = this.#typing;
    if (kind === "wide" ? this.#keepsWide : options.keepDigits) {
      this.#gaveNumber = true;
      return { number: text };
    }
    doubts.add(options.table ? BEYOND_FLOATS : TOO_WIDE, line);
    return text;
  }
}

function amountsAsText(name: string, example: string): Doubt {
  return (place) => {
    const state = `column ${excerpt(name)} stays text, since ${excerpt(example)} is no number`;
    const wayOut = notice`write it as 1234.5, or if text is meant, use ${option("text", name)}`;
    return notice`${state} (${place}); ${wayOut}`;
  };
}

function numberIn(text: string): TypedValue | undefined {
  return NUMBER.test(text) && !FALSE_EXPONENT.test(text) ? numberFrom(text) : undefined;
}

function classify(text: string): CellClass {
  if (numberIn(text)) return "number";
  if (BOOLEAN.test(text)) return "boolean";
  if (LOCAL_NUMBER.test(text)) return "local";
  if (isInteger(text)) return "wide";
  if (LOOSE_DECIMAL.test(text)) return NUMBER.test(text) ? "vast" : "missing";
  if (MISSING.test(text)) return "missing";
  return CODE.test(text) && !QUANTITY.test(text) ? "code" : "word";
}
