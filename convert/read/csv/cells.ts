import type { TypedValue } from "../../../core/types.ts";
import { unguardFormula } from "../../formulas.ts";
import { numberFrom } from "../numbers.ts";
import type { Reading } from "../reader.ts";
import { Tally } from "../normalizer.ts";

/** A number as JSON spells it, so `007`, `+44` and `1,5` are not. */
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const BOOLEAN = /^(?:true|false)$/i;

/** A number with a decimal comma or grouped digits, whose value depends on the country. */
const LOCAL_NUMBER = /^-?(?:\d+,\d+|\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+(?:[,.]\d+)?)$/;

/** Turns cells into keys and values. */
export class Cells {
  readonly #emptyKeys: Tally = new Tally();
  readonly #localNumbers: Tally = new Tally();

  constructor(private readonly reading: Reading) {}

  key(cell: string, line: number): string {
    const key = this.#text(cell, line);
    if (key === "") this.#emptyKeys.add(line);
    return key;
  }

  value(cell: string, line: number): null | boolean | string | TypedValue {
    const text = this.#text(cell, line);
    if (!this.reading.options.inferTypes) return text;
    if (text === "") return null;
    if (BOOLEAN.test(text)) return text.toLowerCase() === "true";
    if (NUMBER.test(text)) return numberFrom(text) ?? text;
    if (LOCAL_NUMBER.test(text)) this.#localNumbers.add(line);
    return text;
  }

  /** The JSON text of `value`. A number keeps its spelling, and so its type and every digit. */
  json(cell: string, line: number): string {
    const value = this.value(cell, line);
    return typeof value === "object" && value !== null ? cell.trim() : JSON.stringify(value);
  }

  report(): void {
    if (this.#emptyKeys.count > 0) this.reading.warn(`the key is empty (${this.#emptyKeys})`);
    if (this.#localNumbers.count === 0) return;
    this.reading.warn(
      `numbers with a decimal comma or grouped digits stay text (${this.#localNumbers}); ` +
        "write them as 1234.5",
    );
  }

  #text(cell: string, line: number): string {
    return this.reading.normalizer.text(unguardFormula(cell), line);
  }
}
