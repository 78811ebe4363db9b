import { rowJson, valueJson } from "../../convert/write/rows.ts";
import type { TypedValue, ValueType } from "../../core/mod.ts";
import { type Listed, parsePath, type Step } from "../../json/internal.ts";
import { BadQuery, parseKey, type TableReader } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
import { quotingAdvice } from "../dotted_names.ts";
import type { OpenStore } from "../io/open.ts";
import type { Finder } from "../print/many_keys.ts";
import { withTable } from "./open.ts";

/** Finds a row by its key, or else a value by a path that starts with a key, as `Leeds.area`. */
export function rowFinder(file: OpenStore, indent: string): Promise<Finder> {
  return withTable(file, (table) => {
    if (table.key === undefined) {
      throw new Error(
        "Cannot look up a key: the table has none; use 'trp query' with --where or --offset, " +
          "or encode it with --key",
      );
    }
    const rowOf = async (text: string): Promise<Row | undefined> => {
      const key = keyIn(table, text);
      return key === undefined ? undefined : await file.run(table.get(key));
    };
    const valueAt = async ([key, ...steps]: readonly Step[]): Promise<unknown> =>
      steps.reduce<unknown>(childOf, await rowOf(String(key)));
    const has = async (path: readonly Step[]): Promise<boolean> =>
      await valueAt(path) !== undefined;
    return {
      async advice(text) {
        const inColumn = ` in column '${table.key}'`;
        if (text === ".") return `${inColumn}; 'trp query' prints every row`;
        const path = pathIn(text);
        if (!path) return inColumn;
        return await quotingAdvice(text, has) ??
          (await has([path[0]]) ? `; the row '${path[0]}' has no such field` : inColumn);
      },
      async find(text) {
        const row = await rowOf(text);
        if (row) {
          return { type: "object", json: rowJson(row, table.columns, indent, indent && "\n") };
        }
        const path = pathIn(text);
        const value = path && await valueAt(path);
        return value === undefined ? undefined : listed(value, indent);
      },
    };
  });
}

/** The steps of a text that is a key and then a path within its row. */
function pathIn(text: string): Step[] | undefined {
  const steps = parsePath(text);
  return typeof steps === "number" || steps.length < 2 ? undefined : steps;
}

/** Text that is no integer is simply absent from a table whose keys are integers. */
function keyIn(table: TableReader, text: string): unknown {
  try {
    return parseKey(table, text);
  } catch (error) {
    if (!(error instanceof BadQuery)) throw error;
  }
}

function childOf(value: unknown, step: Step): unknown {
  const isParent = typeof value === "object" && value !== null &&
    Array.isArray(value) === (typeof step === "number");
  return isParent && Object.hasOwn(value, step) ? (value as Row)[step] : undefined;
}

function listed(value: unknown, indent: string): Listed {
  const json = valueJson(value, indent, indent && "\n");
  if (typeof value === "object" && value !== null) {
    return { type: Array.isArray(value) ? "array" : "object", json };
  }
  const type = scalarType(value, json);
  return { type, json, stored: { type, value } as TypedValue };
}

/** The type that a JSON document would give the same value. */
function scalarType(value: unknown, json: string): ValueType {
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  return /^\d+$/.test(json) ? "uint" : /^-[1-9]\d*$/.test(json) ? "int" : "float64";
}
