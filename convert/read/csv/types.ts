// Infers the types of cells, a column at a time: `10001` is a number among numbers, but text
// among codes such as `02134`.

import type { TypedValue } from "../../../core/mod.ts";
import { excerpt, notice, option } from "../../notice.ts";
import type { Doubt, Doubts } from "../doubts.ts";
import { numberFrom } from "../numbers.ts";
import { MISSING } from "./header.ts";
import { GROUPED_BY_POINT } from "./thousands.ts";

export type CellValue = null | boolean | string | TypedValue;

type CellClass = "number" | "boolean" | "code" | "local" | "missing" | "word";

/** A number as JSON spells it, so `007`, `+44` and `1,5` are not. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
/** No program pads an exponent and leaves out its sign, so `48E0021` is a code. */
const PADDED_EXPONENT = /^\d+[eE]0\d/;
const BOOLEAN = /^(?:true|false)$/i;

/** A number with a decimal comma or grouped digits, whose value depends on the country. */
const LOCAL_NUMBER = /^-?(?:\d+,\d+|\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+(?:[,.]\d+)?)$/;

/** Digits, perhaps with letters and joining marks: `007`, `+44`, `7F31A`, `1.2.3`. */
const CODE = /^(?=.*\d)[+#]?\w[\w./-]*$/;

/** Like a code, but no sign that numbers beside it are codes: `+3`, `10-20`, `1/2`, `5kg`. */
const QUANTITY =
  /^(?:\+[1-9]\d{0,5}|[1-9]\d*|\d{1,3}[-/][1-9]\d{0,2}|[1-9][\d.]*(?![a-f]+$)[a-z]{2,3})$/;

/** A table of settings calls its column so, and so does `trp decode` for a dictionary. */
const ANY_TYPE = /^value$/i;

const STAYS_TEXT: Doubt = (place) =>
  `numbers with a decimal comma or grouped digits stay text (${place}); write them as 1234.5`;

const DIGIT = /\p{Nd}/u;
const NO_NUMBER: Doubt = (place) =>
  `among numbers, a cell that has digits but is no number stays text (${place}); write it as 1234.5`;

/** What the first cells of a column are. */
export class Census {
  readonly count: Record<CellClass, number> = {
    number: 0,
    boolean: 0,
    code: 0,
    local: 0,
    missing: 0,
    word: 0,
  };
  hasDecimalCommas: boolean = false;
  /** One word alone, however often it comes, stands for a missing value, as `unknown` does. */
  hasSeveralWords: boolean = false;
  #firstWord: string | undefined;

  add(cell: string): void {
    const kind = classify(cell);
    this.count[kind]++;
    if (kind === "word") this.hasSeveralWords ||= cell !== (this.#firstWord ??= cell);
    this.hasDecimalCommas ||= kind === "local" && /,(?:\d\d?|\d{4,})$/.test(cell);
  }
}

/** The type of one column. */
export class ColumnType {
  /** `mixed` is like a table of settings, where each cell has a type of its own. */
  #kind: "numbers" | "text" | "mixed";
  readonly #hasDecimalCommas: boolean;
  #gaveNumber: boolean = false;
  readonly #doubts: Doubts;
  readonly #lateCode: Doubt;

  constructor(name: string, census: Census, doubts: Doubts) {
    const { count, hasDecimalCommas, hasSeveralWords } = census;
    const typed = count.number + count.local + count.boolean;
    const isWords = count.word > typed && (hasSeveralWords || typed === 0);
    const isMixed = count.number > 0 && count.boolean > 0 ||
      ANY_TYPE.test(name) && typed > 0 && hasSeveralWords;
    const isText = count.code > 0 || isWords;
    this.#kind = isMixed ? "mixed" : isText ? "text" : "numbers";
    this.#hasDecimalCommas = hasDecimalCommas;
    this.#doubts = doubts;
    const state = `column ${excerpt(name)} was read as numbers, but has codes too`;
    const wayOut = notice`to keep all of it as text, leave out ${option("inferTypes", true)}`;
    this.#lateCode = (place) => notice`${state} (${place}); ${wayOut}`;
  }

  value(text: string, line: number): CellValue {
    if (text === "") return null;
    if (this.#kind === "text") return text;
    const number = numberIn(text);
    if (number && !(this.#hasDecimalCommas && GROUPED_BY_POINT.test(text))) {
      this.#gaveNumber = true;
      return number;
    }
    const kind = number ? "local" : classify(text);
    if (kind === "boolean") return text.length === "true".length;
    if (kind === "local") this.#doubts.add(STAYS_TEXT, line);
    if (kind === "word" && this.#kind === "numbers" && DIGIT.test(text)) {
      this.#doubts.add(NO_NUMBER, line);
    }
    if (kind === "code" && this.#kind === "numbers") {
      if (this.#gaveNumber) this.#doubts.add(this.#lateCode, line);
      else this.#kind = "text";
    }
    return text;
  }
}

function numberIn(text: string): TypedValue | undefined {
  return NUMBER.test(text) && !PADDED_EXPONENT.test(text) ? numberFrom(text) : undefined;
}

function classify(text: string): CellClass {
  if (numberIn(text)) return "number";
  if (BOOLEAN.test(text)) return "boolean";
  if (LOCAL_NUMBER.test(text)) return "local";
  // A float too large or small to store, or `+1.5`, is no sign that the others are codes.
  if (
    MISSING.test(text) ||
    /^[-+]?\d*\.\d*(?:e[-+]?\d+)?$|^-?\d+e[-+]\d+$/i.test(text) && !/^0\d/.test(text)
  ) {
    return "missing";
  }
  return CODE.test(text) && !QUANTITY.test(text) ? "code" : "word";
}
