import { scanRange } from "../../core/query/range.ts";
import type { Command } from "../command.ts";
import { entryReader } from "../../convert/entries.ts";
import { withFile } from "../io/open.ts";
import { LIST_FLAGS, Listing, REVERSE_FLAG } from "../print/listing.ts";
import { escapeControls } from "../shell.ts";

export const command: Command = {
  operands: ["FILE", "PREFIX"],
  flags: { ...LIST_FLAGS, ...REVERSE_FLAG },
  async run(args, shell) {
    const [path, prefix] = args.operands;
    const listing = new Listing(args, shell);
    const range = { prefix, reverse: args.has("reverse") };
    await withFile(
      path,
      shell,
      ({ source, run }) =>
        run(listing.printAll(scanRange(source.store, entryReader(source), range))),
    );
    if (args.has("json") || listing.limit === 0) return;
    if (listing.count > 0) shell.print(`\n${listing.count} key(s) found`);
    else shell.print(`No keys matching prefix '${escapeControls(prefix)}'`);
  },
};
