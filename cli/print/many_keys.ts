import type { Listed } from "../../json/internal.ts";
import type { Args } from "../args.ts";
import { inFile } from "../errors.ts";
import { streamInput } from "../io/input.ts";
import { eachLine, readPassages } from "../../convert/read/text.ts";
import type { Shell } from "../shell.ts";
import { Listing } from "./listing.ts";
import { printRaw } from "./values.ts";

/** What `trp get` looks keys up with. */
export interface Finder {
  find(key: string): Promise<Listed | undefined>;
  /** What to add when a key is not found. */
  advice(key: string): Promise<string> | string;
}

/** Answers each key of `trp get` with a line. A `-` stands for the lines of the input. */
export async function printMany(
  find: (key: string) => Promise<Listed | undefined>,
  args: Args,
  shell: Shell,
): Promise<void> {
  const listing = new Listing(args, shell);
  const answer = async (key: string): Promise<void> => {
    const found = await find(key);
    if (found && args.has("raw")) printRaw(shell, found);
    else if (found) listing.print({ key, ...found });
  };
  for (let i = 1; i < args.operands.length; i++) {
    if (!args.isDash(i)) {
      await answer(args.operands[i]);
      continue;
    }
    // Not `TextLineStream`, which cannot tell UTF-16, or trace a bad byte to its line.
    const passages = readPassages(streamInput("-", shell));
    try {
      for (let next; !(next = await inFile("-", () => passages.next())).done;) {
        const keys: string[] = [];
        eachLine(next.value, (key) => keys.push(key));
        for (const key of keys) await answer(key);
        // A program at the other end of both pipes may wait for these answers before it asks more.
        shell.flush();
      }
    } finally {
      await passages.return(undefined);
    }
  }
}
