import { type Found, lookUp } from "../../json/lookup.ts";
import type { Args } from "../args.ts";
import { type Command, MAX_BYTES_FLAG, PRETTY_FLAG } from "../command.ts";
import { EXIT_NOT_FOUND, inFile, UsageError } from "../errors.ts";
import { isStandardInput, streamInput } from "../io/input.ts";
import { withFile } from "../io/open.ts";
import { printValue } from "../print/values.ts";
import { escapeControls, type Shell } from "../shell.ts";

type Find = (key: string) => Promise<Found | undefined>;

export const command: Command = {
  operands: ["FILE", "KEY..."],
  flags: { json: { help: "Print the bare value as JSON" }, ...PRETTY_FLAG, ...MAX_BYTES_FLAG },
  details:
    `In a JSON document, KEY is a top-level name or a path such as users[0].name. With several
keys, or with '-' for one a line on standard input, the answers are printed as a list.`,
  run(args, shell) {
    const [path, ...keys] = args.operands;
    const isOne = keys.length === 1 && !args.isDash(1);
    const indent = isOne && args.has("pretty") ? 2 : 0;
    const options = { indent, maxBytes: args.integer("max-bytes") };
    if (isStandardInput(path) && keys.some((_, i) => args.isDash(i + 1))) {
      throw new UsageError("Cannot read both the file and the keys from standard input");
    }
    return withFile(path, shell, async ({ reader, run }) => {
      let code = 0;
      const find: Find = async (key) => {
        const found = await run(lookUp(reader, key, options));
        if (found) return found;
        shell.flush();
        shell.note(`trp: key '${key}' not found`);
        code = EXIT_NOT_FOUND;
      };
      await (isOne ? printOne : printMany)(find, args, shell);
      return code;
    });
  },
};

async function printOne(find: Find, args: Args, shell: Shell): Promise<void> {
  const found = await find(args.operands[1]);
  if (!found) return;
  if (args.has("json")) shell.print(escapeControls(found.json, "\n"));
  else printValue(shell, found);
}

async function printMany(find: Find, args: Args, shell: Shell): Promise<void> {
  const { Listing } = await import("../print/listing.ts");
  const { eachLine, readPassages } = await import("../readers/text.ts");
  const listing = new Listing(args, shell);
  const answer = async (key: string): Promise<void> => {
    const found = await find(key);
    if (found) listing.print({ key, ...found });
  };
  for (let i = 1; i < args.operands.length; i++) {
    if (!args.isDash(i)) {
      await answer(args.operands[i]);
      continue;
    }
    const passages = readPassages(streamInput("-", shell));
    for (let next; !(next = await inFile("-", () => passages.next())).done;) {
      const keys: string[] = [];
      eachLine(next.value, (key) => keys.push(key));
      for (const key of keys) await answer(key);
      // A program at the other end of both pipes may wait for these answers before it asks more.
      shell.flush();
    }
  }
}
