import { fuzzy, MAX_DISTANCE } from "../../core/query/fuzzy.ts";
import type { FuzzyMatch, FuzzyOptions } from "../../core/types.ts";
import { isHidden } from "../../json/read/listing.ts";
import type { Command } from "../command.ts";
import { isPlain, storedEntry } from "../../convert/entries.ts";
import { type OpenFile, withFile } from "../io/open.ts";
import { LIST_FLAGS, Listing } from "../print/listing.ts";

export const command: Command = {
  operands: ["FILE", "QUERY"],
  flags: {
    distance: { value: "N", help: `The most edits, from 0 to ${MAX_DISTANCE}; defaults to 2` },
    transpositions: { help: "Count a swap of two neighbours as one edit" },
    prefix: { help: "Match the beginning of each key, as autocomplete does" },
    "ignore-case": { help: "Treat upper and lower case alike" },
    ...LIST_FLAGS,
  },
  run(args, shell) {
    const [path, query] = args.operands;
    const listing = new Listing(args, shell);
    const options = {
      distance: args.integer("distance", 0, MAX_DISTANCE),
      transpositions: args.has("transpositions"),
      prefix: args.has("prefix"),
      ignoreCase: args.has("ignore-case"),
    };
    return withFile(path, shell, async (file) => {
      for (const { key, distance } of await nearest(file, query, options, listing.limit)) {
        const entry = await file.run(() => storedEntry(file.source, key)!);
        listing.print({ ...entry, distance });
      }
    });
  },
};

/** Asks for more until metadata keys have taken no match's place. */
async function nearest(
  { source, run }: OpenFile,
  query: string,
  options: FuzzyOptions,
  wanted: number,
): Promise<FuzzyMatch[]> {
  for (let limit = wanted;; limit *= 2) {
    const all = await run(fuzzy(source.store, query, { ...options, limit }));
    const shown = all.filter(({ key }) => !isHidden(key, isPlain(source)));
    if (shown.length >= wanted || all.length < limit) return shown.slice(0, wanted);
  }
}
