// `trp encode --suggest`: a list, a table or JSON records as a file for `Suggester`.

import type { Warn } from "../../convert/notice.ts";
import type { ReadOptions } from "../../convert/options.ts";
import { readRows } from "../../convert/read/csv/mod.ts";
import { gunzipped } from "../../convert/read/gzip.ts";
import { read as readLines } from "../../convert/read/lines.ts";
import { Normalizer } from "../../convert/read/normalizer.ts";
import { readPassages } from "../../convert/read/text.ts";
import type { Sink } from "../../convert/sink.ts";
import type { Progress } from "../../core/internal_write.ts";
import { writeSuggestions } from "../../suggest/write/file.ts";
import { ItemList } from "../../suggest/write/items.ts";
import type { Args } from "../args.ts";
import type { Flags } from "../command.ts";
import { UsageError } from "../errors.ts";
import { type ItemFields, refusalAt } from "./fields.ts";
import { addRecords } from "./records.ts";
import { rowAdder } from "./rows.ts";

export interface SuggestOptions extends ItemFields {
  readonly fold: boolean;
  readonly words: boolean;
}

export const SUGGEST_FLAGS: Flags = {
  suggest: { help: "Write a file for ranked autocomplete and spelling" },
  weight: { value: "NAME", help: "With --suggest: the column or field to rank by" },
  alias: { value: "NAME", help: "With --suggest: the column or field of other names" },
  "no-fold": { help: "With --suggest: keep case, accents and punctuation apart" },
  "no-words": { help: "With --suggest: match only from the start of a text" },
};

/** The flags of `encode` that mean nothing for suggestions, and why. */
const REFUSED_FLAGS: Readonly<Record<string, string>> = {
  "keep-order": "they are ordered by weight",
  memory: "they are ranked in memory",
  tmp: "they are ranked in memory",
  threads: "they are written by one thread",
};

/** What the flags ask for, or `undefined` without `--suggest`. */
export function suggestOptions(args: Args, input: ReadOptions): SuggestOptions | undefined {
  const given = (flags: object): string | undefined => Object.keys(flags).find((f) => args.has(f));
  if (!args.has("suggest")) {
    const flag = given(SUGGEST_FLAGS);
    if (flag) throw new UsageError(`Cannot use --${flag}: it needs --suggest`);
    return undefined;
  }
  const refused = given(REFUSED_FLAGS);
  if (refused) {
    throw new UsageError(`Cannot use --${refused} for suggestions: ${REFUSED_FLAGS[refused]}`);
  }
  if (args.text("format") === "classic") {
    throw new UsageError("Cannot use --format classic for suggestions: they are always dense");
  }
  const field = ["weight", "alias"].find((flag) => args.has(flag));
  if (field && input.kind === "lines") {
    throw new UsageError(`Cannot use --${field} on lines: it needs --from json|jsonl|csv|tsv`);
  }
  return {
    weight: args.text("weight"),
    alias: args.text("alias"),
    fold: !args.has("no-fold"),
    words: !args.has("no-words"),
  };
}

export async function encodeSuggestInput(
  input: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  suggest: SuggestOptions,
  warn: Warn,
  progress: Progress,
): Promise<Uint8Array> {
  const items = ItemList.for(suggest.fold, suggest.words);
  const chunks = gunzipped(input, options.gunzip);
  if (options.kind === "json" || options.kind === "jsonl") {
    await addRecords(chunks, options, suggest, items);
  } else {
    const passages = readPassages(chunks, options.encoding);
    const reading = { options, normalizer: new Normalizer(options.form, options.trim), warn };
    if (options.kind === "lines") await readLines(passages, { ...reading, into: sinkOf(items) });
    else await readRows(passages, reading, rowAdder(options, suggest, items));
  }
  if (items.weights.length === 0) warn("found no entries");
  return writeSuggestions(items, progress);
}

/** Takes each key as a text. */
function sinkOf(items: ItemList): Sink {
  return {
    add: (text, _value, line = 0) => items.add({ text }, refusalAt(line)),
    addRecord: (text, _names, _cells, line = 0) => items.add({ text }, refusalAt(line)),
  };
}
