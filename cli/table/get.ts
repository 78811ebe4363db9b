import { rowJson, valueJson } from "../../convert/write/rows.ts";
import type { TypedValue, ValueType } from "../../core/mod.ts";
import { type Listed, parsePath, type Step } from "../../json/internal.ts";
import { BadQuery, parseKey, type TableReader } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";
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
    return {
      advice: () => ` in column '${table.key}'`,
      async find(text) {
        const row = await rowOf(text);
        if (row) {
          return { type: "object", json: rowJson(row, table.columns, indent, indent && "\n") };
        }
        const path = parsePath(text);
        if (typeof path === "number" || path.length < 2) return undefined;
        const value = path.slice(1).reduce<unknown>(childOf, await rowOf(String(path[0])));
        return value === undefined ? undefined : listed(value, indent);
      },
    };
  });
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
