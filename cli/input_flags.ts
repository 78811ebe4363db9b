// The flags of `trp encode` that describe its input.

import { type Args, badValue } from "./args.ts";
import { type Flags, FORMATS } from "./command.ts";
import { UsageError } from "./errors.ts";
import { gunzip } from "./gunzip.ts";
import { inputKindOf, type Kind, KINDS } from "../convert/kinds.ts";
import type { ReadOptions } from "../convert/options.ts";
import { encodingNamed } from "../convert/read/encoding.ts";
import { NORMAL_FORMS } from "../convert/read/normalizer.ts";

export const INPUT_FLAGS: Flags = {
  from: { value: "KIND", help: `${KINDS.join(", ")}; defaults to the extension's kind, or json` },
  encoding: {
    value: "NAME",
    help: "The input's encoding, such as windows-1252; defaults to UTF-8 or UTF-16",
  },
  normalize: { value: "FORM", help: `Normalize all text: ${NORMAL_FORMS.join(", ")}` },
  table: { help: "Write a table, which keeps every row, for 'trp query'" },
  index: {
    value: "C,-C",
    help: "With --table: index these columns, - for descending; may be repeated",
  },
  "keep-order": { help: "Keep the order of JSON members, or of rows" },
  "keep-digits": { help: "Keep every digit of a number that a float would round" },
  in: { value: "PATH", help: "Where the array of records is in a JSON document" },
  key: { value: "NAME", help: "The column, field or path that holds the key" },
  value: { value: "NAME", help: "The one column or field that holds the value" },
  trim: { help: "Remove white space around lines and cells" },
  "no-header": { help: "The first row of CSV or TSV is data" },
  "infer-types": { help: "Read numbers, booleans and empty cells as such" },
  text: { value: "NAME", help: "A column whose cells stay text; may be repeated" },
  "no-formula-guard": { help: "Keep the apostrophe of a cell such as '=A1" },
  delimiter: { value: "CHAR", help: "What separates cells, or 'tab'; detected by default" },
  quote: { value: "CHAR", help: `What encloses a cell, or 'none'; defaults to "` },
  escape: { value: "CHAR", help: "What escapes a quote or delimiter, such as '\\'" },
  comment: { value: "CHAR", help: "Leave out the lines that start with this" },
  "skip-lines": { value: "N", help: "Leave out the first N lines, such as a title" },
};

const DELIMITED: readonly Kind[] = ["csv", "tsv"];

/** The flags that only some kinds of input have a use for. */
const APPLIES_TO: Readonly<Record<string, readonly Kind[]>> = {
  table: ["json", "jsonl", ...DELIMITED],
  "keep-order": ["json", "jsonl", ...DELIMITED],
  "keep-digits": ["json", "jsonl", ...DELIMITED],
  in: ["json"],
  key: ["json", "jsonl", ...DELIMITED],
  value: ["json", "jsonl", ...DELIMITED],
  trim: ["lines", ...DELIMITED],
  "no-header": DELIMITED,
  "infer-types": DELIMITED,
  text: DELIMITED,
  "no-formula-guard": DELIMITED,
  delimiter: DELIMITED,
  quote: DELIMITED,
  escape: DELIMITED,
  comment: ["lines", ...DELIMITED],
  "skip-lines": ["lines", ...DELIMITED],
};

/** The flags that have a use only beside one of some others. */
const NEEDS: Readonly<Record<string, readonly string[]>> = {
  index: ["table"],
  in: ["table", "key", "value", "suggest"],
  text: ["table", "infer-types"],
};

/** The flags that mean nothing for a table, and why. */
const NOT_FOR_TABLES: Readonly<Record<string, string>> = {
  value: "it keeps every column",
  "keep-order": "its rows are in the order of --key, or with no key in that of the input",
  suggest: "a file holds either rows or suggestions",
};

export function readOptions(path: string, args: Args): ReadOptions {
  const kind = args.choice("from", KINDS) ?? inputKindOf(path) ?? "json";
  for (const [flag, kinds] of Object.entries(APPLIES_TO)) {
    if (!args.has(flag) || kinds.includes(kind)) continue;
    throw new UsageError(`Cannot use --${flag} on ${kind}: it needs --from ${kinds.join("|")}`);
  }
  checkCompanions(args);
  return {
    kind,
    guessed: !args.has("from") && !(kind === "json" && inputKindOf(path)),
    encoding: encodingIn(args.text("encoding")),
    form: args.choice("normalize", NORMAL_FORMS),
    trim: args.has("trim"),
    table: args.has("table"),
    indexes: args.texts("index").map(columnsIn),
    key: args.text("key"),
    value: args.text("value"),
    header: !args.has("no-header"),
    inferTypes: args.has("infer-types") || args.has("table"),
    text: args.texts("text"),
    keepDigits: args.has("keep-digits"),
    formulaGuard: !args.has("no-formula-guard"),
    path: args.text("in"),
    ...marksIn(args),
    skipLines: args.integer("skip-lines"),
    gunzip,
  };
}

function checkCompanions(args: Args): void {
  for (const [flag, others] of Object.entries(NEEDS)) {
    if (!args.has(flag) || others.some((other) => args.has(other))) continue;
    throw new UsageError(`Cannot use --${flag}: it needs --${others.join(" or --")}`);
  }
  if (!args.has("table")) return;
  for (const [flag, reason] of Object.entries(NOT_FOR_TABLES)) {
    if (args.has(flag)) throw new UsageError(`Cannot use --${flag} for a table: ${reason}`);
  }
  if (args.choice("format", FORMATS) === "classic") {
    throw new UsageError("Cannot use --format classic for a table: it is always dense");
  }
}

function columnsIn(list: string): string[] {
  const columns = list.split(",").map((name) => name.trim());
  if (columns.every((name) => name !== "" && name !== "-")) return columns;
  throw badValue("index", list, "columns with commas between them, such as country,-population");
}

function encodingIn(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  const encoding = encodingNamed(label);
  if (encoding) return encoding;
  throw badValue("encoding", label, "a name such as windows-1252, shift_jis or utf-16le");
}

type Marks = Pick<ReadOptions, "delimiter" | "quote" | "escape" | "comment">;

const MARK_NAMES: ReadonlyMap<string, string> = new Map([["tab", "\t"], ["\\t", "\t"], [
  "space",
  " ",
]]);

/** The characters that give a table its structure. Only the escape and the quote may be the same. */
function marksIn(args: Args): Marks {
  const mark = (flag: keyof Marks): string | undefined => {
    const text = args.text(flag);
    const word = flag === "delimiter" ? "tab" : "none";
    if (text === undefined || text === "none" && word === "none") return text;
    const character = MARK_NAMES.get(text) ?? text;
    if (/^[^\r\n]$/u.test(character)) return character;
    throw badValue(flag, text, `one character, or '${word}'`);
  };
  const marks = {
    delimiter: mark("delimiter"),
    quote: mark("quote"),
    escape: mark("escape"),
    comment: mark("comment"),
  };
  const { delimiter, quote = '"', escape, comment } = marks;
  const clash = delimiter !== undefined && [quote, escape, comment].includes(delimiter)
    ? "delimiter"
    : comment !== undefined && comment !== "none" && [quote, escape].includes(comment)
    ? "comment"
    : undefined;
  if (clash === undefined) return marks;
  throw badValue(
    clash,
    args.text(clash)!,
    "a character with no other use, such as that of a quote",
  );
}
