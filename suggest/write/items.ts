import type { ErrorCode } from "../../bitstream/error.ts";
import { describe } from "../../core/internal.ts";
import { ByteList, IntList } from "../../core/internal_write.ts";
import { clipMarks, type Folding, foldingOf, MAX_MARKS } from "../fold/folding.ts";
import type { Form } from "../fold/forms.ts";
import * as layout from "../layout.ts";
import { appendSpelling } from "./spelling.ts";

/** As the role of a term: it is the item's own text, and its entry holds the item. */
export const TEXT = 0;

/** Longer data gets an entry of its own, so that a search does not read through it. */
const MAX_INLINE_DATA = 128;
/** The most UTF-16 units in a term. Each later word takes an entry, so those need a lower limit. */
const MAX_TERM = 1 << 18;
const MAX_TERM_WITH_WORDS = 1 << 12;
/**
 * With folding 2, the term of a later word is cut to so many characters. Whole terms would cost the
 * square of a text's length.
 */
const WORD_LENGTH = 32;

/** An item whose fields have not been checked, but for `json`: its data, as valid JSON text. */
export interface RawItem {
  readonly text: unknown;
  readonly weight?: unknown;
  readonly aliases?: unknown;
  readonly json?: string;
}

/**
 * Throws an error that says where a bad item is. The library's is of this class, or has this code.
 */
export type Refusal = (state: string, kind: ErrorConstructor | ErrorCode) => never;

/** Byte strings, one after another: number `i` is from `bounds[i]` up to `bounds[i + 1]`. */
class StringList {
  readonly bytes: ByteList = new ByteList();
  readonly bounds: IntList = new IntList();

  constructor() {
    this.bounds.push(0);
  }

  /** Ends the string that has been appended to `bytes`. */
  close(): void {
    this.bounds.push(this.bytes.length);
  }

  push(text: string): void {
    this.bytes.appendText(text);
    this.close();
  }
}

/** Checks and collects items, and the terms that they are found by. */
export class ItemList {
  readonly foldingNumber: number;
  /** The most characters in the term of a later word, or 0 if there are to be none. */
  readonly wordLength: number;
  /** What each character beyond ASCII that has been met folds to. */
  readonly foldTable: Map<string, string> = new Map();
  /** The JSON texts of the data entries, and the index of each. */
  readonly longData: Map<string, number> = new Map();

  readonly weights: number[] = [];
  readonly texts: StringList = new StringList();
  /** All of each item's record but its weight; empty if its term and weight say everything. */
  readonly records: StringList = new StringList();

  readonly terms: StringList = new StringList();
  /** For each term, its item, and `TEXT`, `ALIAS` or `LATER_WORD`. */
  readonly owners: IntList = new IntList();
  readonly roles: ByteList = new ByteList();

  readonly #folding: Folding;

  constructor(foldingNumber: number, words: boolean) {
    this.foldingNumber = foldingNumber;
    this.wordLength = !words ? 0 : foldingNumber === layout.FOLDING_2 ? WORD_LENGTH : Infinity;
    this.#folding = foldingOf(foldingNumber, (character, rule) => this.#record(character, rule));
  }

  /** A list for the options of `encodeSuggestions`. */
  static for(fold: boolean, words: boolean): ItemList {
    return new ItemList(fold ? layout.FOLDING_2 : layout.NOT_FOLDED, words);
  }

  /** Adds an item as a user gave it. */
  add({ text, weight = 0, aliases = [], json }: RawItem, refuse: Refusal): void {
    if (text === undefined || text === "") refuse("it has no text", TypeError);
    const forms = this.#formsOf("text", text, refuse);
    if (!Number.isFinite(weight)) {
      const Kind = typeof weight === "number" ? RangeError : TypeError;
      refuse(`its weight is ${describe(weight)}, expected a finite number`, Kind);
    }
    if (!Array.isArray(aliases)) {
      refuse(`its aliases are ${describe(aliases)}, expected an array`, TypeError);
    }
    const others: string[] = aliases.filter((alias) => alias !== "");
    for (const alias of others) forms.push(...this.#formsOf("alias", alias, refuse));

    this.#addTerms(forms);
    this.#addRecord(text as string, forms[0].term, others, json);
    this.texts.push(text as string);
    this.weights.push(weight as number);
  }

  #formsOf(what: string, text: unknown, refuse: Refusal): Form[] {
    if (typeof text !== "string") {
      refuse(`its ${what} is ${describe(text)}, expected a string`, TypeError);
    }
    if (!text.isWellFormed()) refuse(`its ${what} holds a lone surrogate`, "INVALID_UTF8");
    if (clipMarks(text) !== text) {
      const state = `its ${what} has more combining marks in a row than the limit of ${MAX_MARKS}`;
      refuse(`${state}; remove them`, "LIMIT");
    }
    const term = this.#folding.termOf(text);
    if (term.includes("\0")) {
      refuse(`its ${what} holds U+0000; remove it, or turn folding on`, RangeError);
    }
    // A text within the limit is not refused because folding makes it longer, as it does in Korean.
    const isOver = this.wordLength > 0 && Math.min(text.length, term.length) > MAX_TERM_WITH_WORDS;
    if (isOver || term.length > MAX_TERM) {
      const [most, wayOut] = isOver
        ? [MAX_TERM_WITH_WORDS, "shorten it, or turn words off"]
        : [MAX_TERM, "shorten it"];
      refuse(
        `its ${what} has ${term.length} characters, and the limit is ${most}; ${wayOut}`,
        "LIMIT",
      );
    }
    const isWhole = this.wordLength === 0 && this.foldingNumber !== layout.FOLDING_2;
    return isWhole ? [{ term, starts: [] }] : this.#folding.formsOf(text);
  }

  /** An item has each term once, in the first of its roles. */
  #addTerms(forms: readonly Form[]): void {
    const seen = new Set<string>();
    const add = (term: string, role: number): void => {
      if (!seen.has(term)) this.#addTerm(term, role);
      seen.add(term);
    };
    forms.forEach(({ term }, i) => add(term, i === 0 ? TEXT : layout.ALIAS));
    if (this.wordLength === 0) return;
    for (const { term, starts } of forms) {
      for (const start of starts) {
        add(layout.cutTerm(term.slice(start), this.wordLength), layout.LATER_WORD);
      }
    }
  }

  #addTerm(term: string, role: number): void {
    this.terms.push(term);
    this.owners.push(this.weights.length);
    this.roles.push(role);
  }

  #addRecord(text: string, term: string, aliases: string[], json: string | undefined): void {
    const { bytes } = this.records;
    const hasAliases = aliases.length > 0 && this.foldingNumber === layout.FOLDING_2;
    if (text !== term || hasAliases || json !== undefined) {
      appendSpelling(bytes, text, term, this.#folding.partOf);
    }
    if (hasAliases) {
      this.#appendJson(JSON.stringify(aliases));
      bytes.push(layout.ALIASES_END);
    }
    if (json !== undefined) this.#appendJson(json);
    this.records.close();
  }

  #appendJson(json: string): void {
    const { bytes } = this.records;
    if (json.length <= MAX_INLINE_DATA) bytes.appendText(json);
    else {
      if (!this.longData.has(json)) this.longData.set(json, this.longData.size);
      bytes.push(layout.DATA_REFERENCE);
      bytes.appendText(String(this.longData.get(json)));
    }
  }

  /** Folds a character, and records that for it and for the other ways in which it may be typed. */
  #record(character: string, rule: (character: string) => string): string {
    let folded = this.foldTable.get(character);
    if (folded !== undefined) return folded;
    this.foldTable.set(character, folded = rule(character));
    for (const other of folded + character.toLowerCase() + character.toUpperCase()) {
      if (other > "\x7f") this.#record(other, rule);
    }
    return folded;
  }
}
