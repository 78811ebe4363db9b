import type { ErrorCode } from "../../bitstream/error.ts";
import { ByteList, describe, IntList } from "../../core/internal.ts";
import { composeText, foldCharacter, foldText, laterWords } from "../fold.ts";
import { ALIAS, DATA_REFERENCE, LATER_WORD } from "../layout.ts";
import { appendSpelling } from "./spelling.ts";

/** As the role of a term: it is the item's own text, and its entry holds the item. */
export const TEXT = 0;

/** Longer data gets an entry of its own, so that a search does not read through it. */
const MAX_INLINE_DATA = 128;
/**
 * The most UTF-16 units in a term. Each later word repeats the rest, so those need a lower limit.
 */
const MAX_TERM = 1 << 18;
const MAX_TERM_WITH_WORDS = 1 << 12;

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
  readonly isFolded: boolean;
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

  readonly #hasWords: boolean;
  readonly #asciiFolds: string[] = new Array(0x80);

  constructor(fold: boolean, words: boolean) {
    this.isFolded = fold;
    this.#hasWords = words;
  }

  /** Adds an item as a user gave it. */
  add({ text, weight = 0, aliases = [], json }: RawItem, refuse: Refusal): void {
    if (text === undefined || text === "") refuse("it has no text", TypeError);
    const term = this.#termOf("text", text, refuse);
    if (!Number.isFinite(weight)) {
      const Kind = typeof weight === "number" ? RangeError : TypeError;
      refuse(`its weight is ${describe(weight)}, expected a finite number`, Kind);
    }
    if (!Array.isArray(aliases)) {
      refuse(`its aliases are ${describe(aliases)}, expected an array`, TypeError);
    }
    const others: string[] = [];
    for (const alias of aliases) {
      if (alias !== "") others.push(this.#termOf("alias", alias, refuse));
    }

    this.#addTerms(term, others);
    this.#addRecord(text as string, term, json);
    this.texts.push(text as string);
    this.weights.push(weight as number);
  }

  #termOf(what: string, text: unknown, refuse: Refusal): string {
    if (typeof text !== "string") {
      refuse(`its ${what} is ${describe(text)}, expected a string`, TypeError);
    }
    if (!text.isWellFormed()) refuse(`its ${what} holds a lone surrogate`, "INVALID_UTF8");
    const term = this.isFolded ? foldText(text, this.#foldOther) : composeText(text);
    if (term.includes("\0")) {
      refuse(`its ${what} holds U+0000; remove it, or turn folding on`, RangeError);
    }
    const most = this.#hasWords ? MAX_TERM_WITH_WORDS : MAX_TERM;
    if (term.length > most) {
      const wayOut = this.#hasWords ? "shorten it, or turn words off" : "shorten it";
      refuse(
        `its ${what} has ${term.length} characters, and the limit is ${most}; ${wayOut}`,
        "LIMIT",
      );
    }
    return term;
  }

  /** An item has each term once, in the first of its roles. */
  #addTerms(term: string, aliases: readonly string[]): void {
    this.#addTerm(term, TEXT);
    if (aliases.length === 0 && !this.#hasWords) return;
    const seen = new Set([term]);
    const add = (other: string, role: number): void => {
      if (!seen.has(other)) this.#addTerm(other, role);
      seen.add(other);
    };
    for (const alias of aliases) add(alias, ALIAS);
    if (!this.#hasWords) return;
    for (const whole of [term, ...aliases]) {
      for (const start of laterWords(whole)) add(whole.slice(start), LATER_WORD);
    }
  }

  #addTerm(term: string, role: number): void {
    this.terms.push(term);
    this.owners.push(this.weights.length);
    this.roles.push(role);
  }

  #addRecord(text: string, term: string, json: string | undefined): void {
    const { bytes } = this.records;
    if (text !== term || json !== undefined) appendSpelling(bytes, text, term, this.#foldAny);
    if (json !== undefined && json.length > MAX_INLINE_DATA) {
      if (!this.longData.has(json)) this.longData.set(json, this.longData.size);
      bytes.push(DATA_REFERENCE);
      bytes.appendText(String(this.longData.get(json)));
    } else if (json !== undefined) bytes.appendText(json);
    this.records.close();
  }

  readonly #foldAny = (character: string): string => {
    if (!this.isFolded) return character;
    const unit = character.charCodeAt(0);
    if (unit < 0x80) return this.#asciiFolds[unit] ??= foldCharacter(character);
    return this.foldTable.get(character) ?? foldCharacter(character);
  };

  /** Folds a character, and records that for it and for the other ways in which it may be typed. */
  readonly #foldOther = (character: string): string => {
    let folded = this.foldTable.get(character);
    if (folded !== undefined) return folded;
    this.foldTable.set(character, folded = foldCharacter(character));
    for (const other of folded + character.toLowerCase() + character.toUpperCase()) {
      if (other > "\x7f") this.#foldOther(other);
    }
    return folded;
  };
}
