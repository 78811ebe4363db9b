import { scanRange } from "../../core/query/range.ts";
import type { Command } from "../command.ts";
import { entryReader } from "../../convert/entries.ts";
import { withFile } from "../io/open.ts";
import { LIST_FLAGS, Listing, REVERSE_FLAG } from "../print/listing.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: { ...LIST_FLAGS, ...REVERSE_FLAG },
  run(args, shell) {
    const listing = new Listing(args, shell);
    const range = { reverse: args.has("reverse") };
    return withFile(
      args.operands[0],
      shell,
      ({ source, run }) =>
        run(listing.printAll(scanRange(source.store, entryReader(source), range))),
    );
  },
};
