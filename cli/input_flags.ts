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
  from: { value: "KIND", help: `${KINDS.join(", ")}; by the extension, else json` },
  encoding: {
    value: "NAME",
    help: "The input's encoding, such as windows-1252; else UTF-8 or -16",
  },
  normalize: { value: "FORM", help: `Normalize all text: ${NORMAL_FORMS.join(", ")}` },
  "keep-order": { help: "Keep the order of JSON members, or of rows" },
  key: { value: "NAME", help: "The column, field or path that holds the key" },
  value: { value: "NAME", help: "The one column or field that holds the value" },
  trim: { help: "Remove white space around lines and cells" },
  "no-header": { help: "The table's first row is data" },
  "infer-types": { help: "Read cells as numbers, booleans or null where they look it" },
  delimiter: { value: "CHAR", help: "What separates cells, or 'tab'; defaults to detected" },
  "skip-lines": { value: "N", help: "How many lines are above the table; defaults to detected" },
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
  "skip-lines": TABLES,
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
    delimiter: delimiterIn(args.text("delimiter")),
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

function delimiterIn(text: string | undefined): string | undefined {
  if (text === "tab" || text === "\\t") return "\t";
  if (text === undefined || /^[^"\r\n]$/u.test(text)) return text;
  throw badValue("delimiter", text, "one character other than a quote, or 'tab'");
}
