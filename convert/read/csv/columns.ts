import type { ReadOptions } from "../reader.ts";
import { badLine } from "../text.ts";
import { isFilled, type Row } from "./rows.ts";

/** Which cells of a row make its key and its value. Columns count from 0 here, from 1 for users. */
export class Columns {
  readonly key: number;
  /** None for a set of keys, one for a plain dictionary, more for a record a key. */
  readonly values: readonly number[];
  /** Each column's name, or none if there is no header. */
  readonly names: readonly string[];
  /** The columns that have a name, or a cell in the first rows. Spreadsheets add empty ones. */
  readonly #used: readonly boolean[];
  readonly #firstLine: number;

  /** `rows` are the table's first, and `names` its header's cells, if it has one. */
  constructor(rows: readonly Row[], names: readonly string[], options: ReadOptions) {
    const [{ cells, line }] = rows;
    const used = cells.map((_, i) => rows.some((row) => isFilled(row.cells[i] ?? "")));
    this.names = names;
    this.#used = used;
    this.#firstLine = line;
    this.key = options.key === undefined ? used.indexOf(true) : this.#find(options.key);
    this.values = options.value === undefined
      ? [...used.keys()].filter((i) => used[i] && i !== this.key)
      : [this.#find(options.value)];
    for (const i of [this.key, ...this.values]) used[i] = true;
    if (options.header && this.values.length > 1) this.#checkNames();
  }

  /** Refuses a row that lacks a cell, or has one that belongs to no column. */
  check({ cells, line }: Row): void {
    const expected = this.#used.lastIndexOf(true) + 1;
    if (cells.length >= expected && cells.every((cell, i) => this.#used[i] || !isFilled(cell))) {
      return;
    }
    const found = cells.length < expected ? cells.length : cells.findLastIndex(isFilled) + 1;
    const state = `it has ${found} ${found === 1 ? "cell" : "cells"}`;
    const wayOut = found > expected ? "; quote a cell that holds the delimiter" : "";
    throw badLine(
      line,
      found === expected
        ? `it fills a column that is empty and has no name in line ${this.#firstLine}`
        : `${state}, but line ${this.#firstLine} has ${expected}${wayOut}`,
    );
  }

  /** By name, then by name in any case, then by number. */
  #find(wanted: string): number {
    const exact = this.names.includes(wanted);
    const fold = (name: string): string => exact ? name : name.normalize().toLowerCase();
    const found = [...this.names.keys()].filter((i) => fold(this.names[i]) === fold(wanted));
    if (found.length === 1) return found[0];
    const count = this.#used.length;
    const number = /^\d+$/.test(wanted) ? Number(wanted) : 0;
    if (number >= 1 && number <= count) return number - 1;
    const names = this.names.map((name) => `'${name}', `).join("");
    const state = found.length > 1 ? "several have that name" : "there is none such";
    throw new Error(
      `Cannot use column '${wanted}': ${state}; choose from ${names}the numbers 1 to ${count}`,
    );
  }

  #checkNames(): void {
    const seen = new Set<string>();
    for (const i of this.values) {
      const name = this.names[i];
      if (name === "" || seen.has(name)) {
        const state = name === "" ? "has no name" : `repeats the name '${name}'`;
        const wayOut = "name it, or use --value, --skip-lines or --no-header";
        throw badLine(this.#firstLine, `column ${i + 1} of the header ${state}; ${wayOut}`);
      }
      seen.add(name);
    }
  }
}
