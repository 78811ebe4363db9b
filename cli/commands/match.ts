import { END, MORE, type Scan } from "../../core/internal.ts";
import type { Command } from "../command.ts";
import { Listing, REVERSE_FLAG } from "../print/listing.ts";
import { runSearch, SEARCH_FLAGS } from "../queries.ts";

export const command: Command = {
  operands: ["FILE", "GLOB"],
  flags: { ...SEARCH_FLAGS, ...REVERSE_FLAG },
  details:
    `* is any text, ? one character, [a-z] one of a set and [!a-z] one outside it. A backslash
takes the next character as it is. Quote the glob, or the shell will expand it.`,
  run(args, shell) {
    const glob = args.operands[1];
    const listing = new Listing(args, shell);
    return runSearch(args, shell, listing, {
      print(catalog, { run }) {
        const scan = catalog.match(glob);
        return run(listing.printAll(args.has("reverse") ? reversed(scan, listing.limit) : scan));
      },
      triesNames: true,
      onTable: "--where 'COLUMN*=TEXT'",
      report() {
        if (listing.count === 0) shell.note(`trp: no key matches '${glob}'`);
      },
    });
  },
};

/** A glob is only searched forwards, so this holds back the last `count` matches or so. */
function reversed<T>(scan: Scan<T>, count: number): Scan<T> {
  const items: T[] = [];
  let ended = false;
  return () => {
    if (ended) return items.pop() ?? END;
    const item = scan();
    if (item === END) ended = true;
    else if (item !== MORE) items.push(item);
    if (items.length > 2 * count) items.splice(0, count);
    return MORE;
  };
}
