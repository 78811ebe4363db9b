// Reads a row's values as `encodeJson` does: as `JSON.stringify` would, but refusing what that would
// silently lose.

import { describe } from "../../core/internal.ts";
import {
  describePath,
  isContainer,
  MAX_DEPTH,
  resolveValue,
  type Step,
} from "../../json/internal.ts";
import { numberText, parseCell } from "../cell_text.ts";
import { BadRow } from "../errors.ts";
import type { CellType } from "../types.ts";
import { overLimit } from "./options.ts";

/** An array, an object, or an integer that only a bigint holds, as its JSON text. */
export class JsonCell {
  constructor(readonly text: string) {}
}

export type Cell = null | boolean | number | string | JsonCell;

export function typeOfCell(cell: Cell): CellType {
  if (!(cell instanceof JsonCell)) return cell === null ? "null" : typeof cell as CellType;
  return cell.text[0] === "[" ? "array" : cell.text[0] === "{" ? "object" : "number";
}

/** The value that a reader will give for a cell. */
export function valueOfCell(cell: Cell): unknown {
  return cell instanceof JsonCell ? parseCell(cell.text) : cell;
}

/** The cell of a value in the row at `place`, or `undefined` if the field is to be left out. */
export function cellOf(given: unknown, column: string, place: number): Cell | undefined {
  if (typeof given === "string" || Number.isFinite(given)) return given as string | number;
  const value = resolveValue(given, column);
  const type = typeof value;
  if (value === undefined || value === null || type === "boolean" || type === "string") {
    return value as Cell | undefined;
  }
  if (Number.isFinite(value)) return value as number;
  if (type === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  return new JsonCell(jsonOf(value, column, place));
}

function jsonOf(root: unknown, column: string, place: number): string {
  const path: Step[] = [column];
  const around = new Set<object>();
  const refuse = (state: string): never => {
    throw new BadRow("value", [place], `has ${state} at ${describePath(path)}`, column);
  };
  const child = (container: Record<Step, unknown>, step: Step): string | undefined => {
    const value = resolveValue(container[step], step);
    if (value === undefined) return undefined;
    path.push(step);
    const text = textOf(value);
    path.pop();
    return text;
  };
  const textOf = (value: unknown): string => {
    if (typeof value === "string") return JSON.stringify(value);
    if (Number.isFinite(value)) return numberText(value as number);
    if (value === null || typeof value === "boolean" || typeof value === "bigint") {
      return `${value}`;
    }
    if (!isContainer(value)) return refuse(`${describe(value)}, which JSON cannot hold,`);
    if (around.has(value)) refuse("a cycle, an object that is inside itself,");
    if (path.length >= MAX_DEPTH) overLimit(`row ${place} nests too deep`, MAX_DEPTH, " levels");
    around.add(value);
    const parts: string[] = [];
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) parts.push(child(value, i) ?? "null");
    } else {
      for (const name of Object.keys(value)) {
        const text = child(value, name);
        if (text !== undefined) parts.push(`${JSON.stringify(name)}:${text}`);
      }
    }
    around.delete(value);
    return Array.isArray(value) ? `[${parts.join()}]` : `{${parts.join()}}`;
  };
  return textOf(root);
}
