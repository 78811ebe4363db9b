// The flags of `trp encode` that describe its input.

import { type Args, badValue } from "./args.ts";
import type { Flags } from "./command.ts";
import { UsageError } from "./errors.ts";
import { gunzip } from "./gunzip.ts";
import { inputKindOf, type Kind, KINDS } from "../convert/kinds.ts";
import { encodingNamed } from "../convert/read/encoding.ts";
import type { ReadOptions } from "../convert/read/reader.ts";
import { NORMAL_FORMS } from "../convert/read/normalizer.ts";

export const INPUT_FLAGS: Flags = {
  from: { value: "KIND", help: `${KINDS.join(", ")}; defaults to the extension's kind, or json` },
  encoding: {
    value: "NAME",
    help: "The input's encoding, such as windows-1252; defaults to UTF-8 or UTF-16",
  },
  normalize: { value: "FORM", help: `Normalize all text: ${NORMAL_FORMS.join(", ")}` },
  "keep-order": { help: "Keep the order of JSON members, or of rows" },
  key: { value: "NAME", help: "The column, field or path that holds the key" },
  value: { value: "NAME", help: "The one column or field that holds the value" },
  trim: { help: "Remove white space around lines and cells" },
  "no-header": { help: "The table's first row is data" },
  "infer-types": { help: "Read numbers, booleans and empty cells as such" },
  delimiter: { value: "CHAR", help: "What separates cells, or 'tab'; detected by default" },
  quote: { value: "CHAR", help: `What encloses a cell, or 'none'; defaults to "` },
  escape: { value: "CHAR", help: "What escapes a quote or delimiter, such as '\\'" },
  comment: { value: "CHAR", help: "Leave out the lines that start with this" },
  "skip-lines": { value: "N", help: "Leave out the first N lines, such as a title" },
};

const TABLES: readonly Kind[] = ["csv", "tsv"];

/** The flags that only some kinds of input have a use for. */
const APPLIES_TO: Readonly<Record<string, readonly Kind[]>> = {
  "keep-order": ["json", "jsonl", ...TABLES],
  key: ["json", "jsonl", ...TABLES],
  value: ["json", "jsonl", ...TABLES],
  trim: ["lines", ...TABLES],
  "no-header": TABLES,
  "infer-types": TABLES,
  delimiter: TABLES,
  quote: TABLES,
  escape: TABLES,
  comment: ["lines", ...TABLES],
  "skip-lines": ["lines", ...TABLES],
};

export function readOptions(path: string, args: Args): ReadOptions {
  const kind = args.choice("from", KINDS) ?? inputKindOf(path) ?? "json";
  for (const [flag, kinds] of Object.entries(APPLIES_TO)) {
    if (!args.has(flag) || kinds.includes(kind)) continue;
    throw new UsageError(`Cannot use --${flag} on ${kind}: it needs --from ${kinds.join("|")}`);
  }
  return {
    kind,
    guessed: !args.has("from") && !(kind === "json" && inputKindOf(path)),
    encoding: encodingIn(args.text("encoding")),
    form: args.choice("normalize", NORMAL_FORMS),
    trim: args.has("trim"),
    key: args.text("key"),
    value: args.text("value"),
    header: !args.has("no-header"),
    inferTypes: args.has("infer-types"),
    ...marksIn(args),
    skipLines: args.integer("skip-lines"),
    gunzip,
  };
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
