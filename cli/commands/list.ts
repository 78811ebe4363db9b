import type { Command } from "../command.ts";
import { Listing, REVERSE_FLAG } from "../print/listing.ts";
import { runSearch, SEARCH_FLAGS } from "../queries.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: {
    gt: { value: "KEY", help: "Only keys after this one" },
    gte: { value: "KEY", help: "Only this key and those after it" },
    lt: { value: "KEY", help: "Only keys before this one" },
    lte: { value: "KEY", help: "Only this key and those before it" },
    ...SEARCH_FLAGS,
    ...REVERSE_FLAG,
  },
  run(args, shell) {
    const listing = new Listing(args, shell);
    const [gt, gte, lt, lte] = ["gt", "gte", "lt", "lte"].map((name) => args.text(name));
    const range = { gt, gte, lt, lte, reverse: args.has("reverse") };
    return runSearch(args, shell, listing, {
      print: (catalog, { run }) => run(listing.printAll(catalog.range(range))),
      triesNames: false,
      onTable: async (file) => await (await import("../table/list.ts")).listRows(file, args, shell),
    });
  },
};
