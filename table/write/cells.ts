// Reads a row's values as `encodeJson` does: as `JSON.stringify` would, but refusing what that would
// silently lose.

import { describe } from "../../core/internal.ts";
import { describePath, type Step } from "../../json/internal.ts";
import { isContainer, resolveValue } from "../../json/internal_write.ts";
import { numberText, parseCell } from "../cell_text.ts";
import { BadRow, shown } from "../errors.ts";
import { MAX_NESTING, MAX_ROW_BYTES } from "../layout.ts";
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

export function rowTooLarge(column: string, place: number): never {
  overLimit(`row ${place} is too large at column ${shown(column)}`, MAX_ROW_BYTES, " bytes");
}

function jsonOf(root: unknown, column: string, place: number): string {
  const path: Step[] = [column];
  const around = new Set<object>();
  const refuse = (state: string): never => {
    throw new BadRow("value", [place], `has ${state} at ${describePath(path)}`, column);
  };
  // The text is measured as it grows, since a small value can stand for a vast one: an array that is
  // all holes, or objects that each hold the next twice.
  let length = 0;
  const grow = (characters: number): void => {
    if ((length += characters) > MAX_ROW_BYTES) rowTooLarge(column, place);
  };
  const plain = (text: string): string => (grow(text.length), text);
  const quoted = (text: string): string => (grow(text.length + 2), JSON.stringify(text));
  const child = (container: Record<Step, unknown>, step: Step): string | undefined => {
    const value = resolveValue(container[step], step);
    if (value === undefined) return undefined;
    path.push(step);
    const text = textOf(value);
    path.pop();
    return text;
  };
  const textOf = (value: unknown): string => {
    if (typeof value === "string") return quoted(value);
    if (Number.isFinite(value)) return plain(numberText(value as number));
    if (value === null || typeof value === "boolean" || typeof value === "bigint") {
      return plain(`${value}`);
    }
    if (!isContainer(value)) return refuse(`${describe(value)}, which JSON cannot hold,`);
    if (around.has(value)) refuse("a cycle, an object that is inside itself,");
    if (path.length >= MAX_NESTING) {
      overLimit(`row ${place} nests too deep`, MAX_NESTING, " levels");
    }
    around.add(value);
    const parts: string[] = [];
    if (Array.isArray(value)) {
      // Its brackets and commas.
      grow(value.length + 1);
      for (let i = 0; i < value.length; i++) parts.push(child(value, i) ?? plain("null"));
    } else {
      grow("{}".length);
      for (const name of Object.keys(value)) {
        const text = child(value, name);
        if (text !== undefined) parts.push(`${quoted(name)}:${text}`);
      }
    }
    around.delete(value);
    return Array.isArray(value) ? `[${parts.join()}]` : `{${parts.join()}}`;
  };
  return textOf(root);
}
