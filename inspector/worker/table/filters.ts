// What is typed in a column's filter, as conditions for the parser that the command uses too.

import type { Column } from "../../protocol.ts";

export type Condition = [column: string, operator: string, value: string];

/** With any sign that follows it, so that the parser refuses `==` and `<>` by name. */
const OPERATOR = "(?:[!^*~]?=|[<>])[=<>~]?";
/** A path within the column, an operator, and a value that runs up to the next condition. */
const CONDITION = new RegExp(
  String.raw`(\.[^\s!<>^*~=]+)?\s*(${OPERATOR})\s*("(?:\\.|[^"\\])*"|.*?)` +
    String.raw`(?:\s*$|\s+(?=(?:\.[^\s!<>^*~=]+)?${OPERATOR}))`,
  "gsy",
);
/** What may yet become an operator or a path, and so filters nothing while it is being typed. */
const BEGINNING = /^[!^*~]$/;

/** The operator of a value that is typed alone. */
const IMPLIED: Readonly<Record<string, string>> = { string: "*=", array: "~=" };

export function conditionsOf(
  { name, type }: Pick<Column, "name" | "type">,
  typed: string,
): Condition[] {
  const text = typed.trim();
  if (text === "") return [];
  const found = type === "string" && text[0] === "." ? [] : [...text.matchAll(CONDITION)];
  if (found.length > 0) {
    return found.filter(([, , , value]) => value !== "")
      .map(([, path = "", operator, value]) => [name + path, operator, value]);
  }
  if (type !== "string" && BEGINNING.test(text) || type === "object" && text[0] === ".") return [];
  const isWord = type === "mixed" && !/^(?:-?\d[\d.e+-]*|true|false|null)$/.test(text);
  return [[name, IMPLIED[isWord ? "string" : type] ?? "=", text]];
}
