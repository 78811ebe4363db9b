import type { Command } from "../command.ts";
import { Listing, REVERSE_FLAG } from "../print/listing.ts";
import { runSearch, SEARCH_FLAGS } from "../queries.ts";
import { escapeControls } from "../shell.ts";

export const command: Command = {
  operands: ["FILE", "PREFIX"],
  flags: { ...SEARCH_FLAGS, ...REVERSE_FLAG },
  run(args, shell) {
    const prefix = args.operands[1];
    const listing = new Listing(args, shell);
    const range = { prefix, reverse: args.has("reverse") };
    return runSearch(args, shell, listing, {
      print: (catalog, { run }) => run(listing.printAll(catalog.range(range))),
      triesNames: true,
      onTable: "--where 'COLUMN^=PREFIX'",
      report() {
        if (args.has("json")) return;
        if (listing.count > 0) shell.print(`\n${listing.count} key(s) found`);
        else shell.print(`No keys matching prefix '${escapeControls(prefix)}'`);
      },
    });
  },
};
