// Errors that carry their parts, so that the command and the handler can word them in their terms.

import { nearMiss } from "../core/internal.ts";
import { cellText } from "./cell_text.ts";

/** A message shows no more of a name or value than this, and no more names than this. */
const SHOWN_CHARACTERS = 60;
const SHOWN_NAMES = 12;

/** A query that asks for something that the table cannot be asked. */
export class BadQuery extends RangeError {}

export class UnknownColumn extends BadQuery {
  readonly column: string;
  readonly nearest: string | undefined;

  /** `action` is as in "index column". `known` has the names that the rows do have. */
  constructor(action: string, column: string, known: readonly string[]) {
    const nearest = nearMiss(column, known);
    const some = known.slice(0, SHOWN_NAMES).map(shown).join(", ");
    const advice = nearest !== undefined
      ? `did you mean ${shown(nearest)}?`
      : `the rows have ${some || "no fields"}${known.length > SHOWN_NAMES ? " and more" : ""}`;
    super(`Cannot ${action} ${shown(column)}: no row has it; ${advice}`);
    this.column = column;
    this.nearest = nearest;
  }
}

export type RowFault = "not an object" | "missing key" | "key type" | "repeated key" | "value";

/** A row that a table cannot take. */
export class BadRow extends TypeError {
  readonly fault: RowFault;
  /** The row, or both rows of a repeated key, counted from 1 unless the builder was told a place. */
  readonly places: readonly number[];
  readonly column: string | undefined;
  readonly value: unknown;

  /** `state` goes on from "row 3", as in "is a string, expected an object". */
  constructor(fault: RowFault, places: number[], state: string, column?: string, value?: unknown) {
    super(
      `Cannot encode table: ${places.length > 1 ? "rows" : "row"} ${places.join(" and ")} ${state}`,
    );
    this.fault = fault;
    this.places = places;
    this.column = column;
    this.value = value;
  }
}

/** A name or value, quoted and cut short for a message. */
export function shown(value: unknown): string {
  const text = cellText(value);
  return text.length > SHOWN_CHARACTERS
    ? `${text.slice(0, SHOWN_CHARACTERS).toWellFormed()}…`
    : text;
}
