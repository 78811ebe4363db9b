import { scanGlob } from "../../core/query/glob.ts";
import { END, MORE, type Scan } from "../../core/task.ts";
import type { Command } from "../command.ts";
import { entryReader } from "../../convert/entries.ts";
import { withFile } from "../io/open.ts";
import { LIST_FLAGS, Listing, REVERSE_FLAG } from "../print/listing.ts";

export const command: Command = {
  operands: ["FILE", "GLOB"],
  flags: { ...LIST_FLAGS, ...REVERSE_FLAG },
  details:
    `* is any text, ? one character, [a-z] one of a set and [!a-z] one outside it. A backslash
takes the next character as it is. Quote the glob, or the shell will expand it.`,
  run(args, shell) {
    const [path, glob] = args.operands;
    const listing = new Listing(args, shell);
    return withFile(path, shell, ({ source, run }) => {
      const scan = scanGlob(source.store, entryReader(source), glob);
      return run(listing.printAll(args.has("reverse") ? reversed(scan, listing.limit) : scan));
    });
  },
};

/** A glob is only searched forwards, so this holds back the last `count` matches or so. */
function reversed<T>(scan: Scan<T | undefined>, count: number): Scan<T> {
  const items: T[] = [];
  let ended = false;
  return () => {
    if (ended) return items.pop() ?? END;
    const item = scan();
    if (item === END) ended = true;
    else if (item !== MORE && item !== undefined) items.push(item);
    if (items.length > 2 * count) items.splice(0, count);
    return MORE;
  };
}
