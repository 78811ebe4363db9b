// Tests the rows of a group a column at a time, and decodes no more of a cell than the test needs.

import {
  firstRowOf,
  GROUP_SHIFT,
  hasTexts,
  JSON_TEXT,
  KEY,
  LISTED,
  MAX_SCALED,
  NUMBER,
  TEXT,
} from "../layout.ts";
import type { TableFile } from "../read/file.ts";
import type { Group } from "../read/group.ts";
import { Needle } from "../read/needle.ts";
import type { Strip } from "../read/strip.ts";
import { valueAt } from "../values.ts";
import { type Clause, passes, testOf } from "./clauses.ts";

// What is known of a listed string.
const UNTESTED = 0;
const FAILS = 1;
const HOLDS = 2;

/** The clauses that no index serves. */
export class Filter {
  readonly #file: TableFile;
  readonly #tests: ColumnTest[];

  constructor(file: TableFile, clauses: readonly Clause[]) {
    this.#file = file;
    // A column of numbers is tested far sooner than one of texts, and may spare it most rows.
    const cost = ({ field }: Clause): number =>
      Math.max(0, ...file.schema.columns[field.column]?.kinds.map(costOf) ?? []);
    this.#tests = clauses.toSorted((a, b) => cost(a) - cost(b))
      .map((clause) => new ColumnTest(file, clause));
  }

  /** Of a mask of a group's rows, those that pass. */
  select(number: number, rows: number): number {
    const group = this.#file.group(number);
    for (let i = 0; i < this.#tests.length && rows !== 0; i++) {
      rows = this.#tests[i].select(group, number << GROUP_SHIFT, rows);
    }
    return rows;
  }
}

function costOf({ kind }: { kind: number }): number {
  return kind === JSON_TEXT ? 2 : hasTexts(kind) || kind === KEY ? 1 : 0;
}

class ColumnTest {
  readonly #file: TableFile;
  readonly #clause: Clause;
  readonly #holds: (cell: unknown) => boolean;
  readonly #holdsForAbsent: boolean;
  /** What a text must have in it to pass, if the clause says that much. */
  readonly #required: string | undefined;
  /** For a bound that is a number: the least and the greatest of the column's integers that pass. */
  readonly #interval: [least: number, most: number] | undefined;
  #needle: Needle | undefined;
  #listed: Uint8Array | undefined;

  constructor(file: TableFile, clause: Clause) {
    const holds = testOf(clause);
    const { column, path } = clause.field;
    this.#file = file;
    this.#clause = clause;
    this.#holds = path.length === 0 ? holds : (cell) => holds(valueAt(cell, path) ?? null);
    this.#holdsForAbsent = holds(null);
    this.#required = path.length === 0 ? requiredText(clause) : undefined;
    const numbers = file.schema.columns[column]?.kinds.find(({ kind }) => kind === NUMBER);
    if (numbers && path.length === 0) this.#interval = intervalOf(clause, numbers.scale);
  }

  /** Of a mask of the group's rows, those that pass. `firstRow` is the number of its first. */
  select(group: Group, firstRow: number, rows: number): number {
    const { column } = this.#clause.field;
    let passed = 0;
    let absent = rows;
    for (let i = group.firstStrip(column); i < group.stripCount; i++) {
      const strip = group.strips[i];
      if (strip.column !== column) break;
      absent &= ~strip.rows;
      if ((strip.rows & rows) === 0) continue;
      passed |= strip.format.kind <= LISTED
        ? this.#selectIntegers(strip, rows)
        : this.#selectCells(group, strip, firstRow, rows);
    }
    return this.#holdsForAbsent ? passed | absent : passed;
  }

  #selectIntegers(strip: Strip, rows: number): number {
    const unpacked = strip.integers();
    const { kind } = strip.format;
    let passed = 0;
    if (kind === NUMBER && this.#interval) {
      const [least, most] = this.#interval;
      for (let left = strip.rows, place = 0; left !== 0; left &= left - 1, place++) {
        const integer = unpacked[place];
        if (integer >= least && integer <= most) passed |= left & -left;
      }
      return passed & rows;
    }
    for (let left = strip.rows, place = 0; left !== 0; left &= left - 1, place++) {
      const row = left & -left;
      if ((row & rows) === 0) continue;
      const holds = kind === LISTED
        ? this.#holdsForListed(unpacked[place])
        : this.#holds(this.#file.valueOf(strip, unpacked[place]));
      if (holds) passed |= row;
    }
    return passed;
  }

  /** Each listed string is tested once. */
  #holdsForListed(number: number): boolean {
    const known = this.#listed ??= new Uint8Array(this.#file.schema.listed);
    if ((known[number] ?? UNTESTED) === UNTESTED) {
      known[number] = this.#holds(this.#file.listed(number)) ? HOLDS : FAILS;
    }
    return known[number] === HOLDS;
  }

  #selectCells(group: Group, strip: Strip, firstRow: number, rows: number): number {
    const file = this.#file;
    const needle = strip.format.kind === TEXT && this.#required !== undefined
      ? this.#needle ??= new Needle(this.#required, file.phrases)
      : undefined;
    let passed = 0;
    for (let left = strip.rows, place = 0; left !== 0; left &= left - 1, place++) {
      const row = left & -left;
      if ((row & rows) === 0) continue;
      if (needle && !group.texts.holds(strip.firstText + place, needle)) continue;
      if (this.#holds(file.cellIn(strip, firstRow + firstRowOf(row)))) passed |= row;
    }
    return passed;
  }
}

function intervalOf(clause: Clause, scale: number): [least: number, most: number] | undefined {
  if (!("bound" in clause) || typeof clause.bound !== "number") return undefined;
  const { test, bound } = clause;
  // Scaling rounds, so the integer nearest the bound is tested as the number that it stands for.
  const nearest = Math.round(bound * scale);
  if (!(Math.abs(nearest) < MAX_SCALED)) return undefined;
  const margin = passes(test, Math.sign(nearest / scale - bound)) ? 0 : 1;
  return passes(test, 1) ? [nearest + margin, Infinity] : [-Infinity, nearest - margin];
}

function requiredText(clause: Clause): string | undefined {
  const text = "text" in clause
    ? !clause.ignoreCase && clause.text
    : clause.test === "in" && clause.values.length === 1 && clause.values[0];
  // Half a surrogate pair is found in a string, but not in its bytes.
  return typeof text === "string" && text.isWellFormed() ? text : undefined;
}
