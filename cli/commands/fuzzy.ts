import { MAX_DISTANCE } from "../../core/internal.ts";
import type { Command } from "../command.ts";
import { Listing } from "../print/listing.ts";
import { runSearch, SEARCH_FLAGS } from "../queries.ts";

const DEFAULT_DISTANCE = 2;

export const command: Command = {
  operands: ["FILE", "QUERY"],
  flags: {
    distance: {
      value: "N",
      help: `The most edits, from 0 to ${MAX_DISTANCE}; defaults to ${DEFAULT_DISTANCE}`,
    },
    transpositions: { help: "Count a swap of two neighbours as one edit" },
    prefix: { help: "Match the beginning of each key, as autocomplete does" },
    "ignore-case": { help: "Treat upper and lower case alike" },
    ...SEARCH_FLAGS,
  },
  run(args, shell) {
    const query = args.operands[1];
    const listing = new Listing(args, shell);
    const options = {
      distance: args.integer("distance", 0, MAX_DISTANCE) ?? DEFAULT_DISTANCE,
      transpositions: args.has("transpositions"),
      prefix: args.has("prefix"),
      ignoreCase: args.has("ignore-case"),
      limit: listing.limit,
    };
    return runSearch(args, shell, listing, {
      async print(catalog, { run }) {
        const matches = await run(catalog.fuzzy(query, options, catalog.valueReader()));
        for (const { key, value, distance } of matches) listing.print({ key, ...value, distance });
      },
      triesNames: true,
      onTable: "--where 'COLUMN*=TEXT' --ignore-case; for typos, encode the rows with --suggest",
      report() {
        if (listing.count > 0) return;
        shell.note(`trp: no key is within distance ${options.distance} of '${query}'`);
      },
    });
  },
};
