import { END, MORE } from "../../core/internal.ts";
import { ARRAY, asText, formatPath, JsonReader, scanSelection } from "../../json/internal.ts";
import { type Command, MAX_BYTES_FLAG, PRETTY_FLAG } from "../command.ts";
import { asDocument, withStore } from "../io/open.ts";
import { LIST_FLAGS } from "../print/listing.ts";
import { printEntry, printJson, printRaw } from "../print/values.ts";
import { asTyped, isRaw, RAW_FLAG } from "../queries.ts";

export const command: Command = {
  operands: ["FILE", "PATTERN"],
  flags: {
    json: { help: "Print a bare value a line, as JSON" },
    ...RAW_FLAG,
    ...PRETTY_FLAG,
    limit: LIST_FLAGS.limit,
    ...MAX_BYTES_FLAG,
  },
  details: `PATTERN is a path in which [*] is every item and .* every member, such as users[*].name.
Quote it, or the shell will expand it.`,
  run(args, shell) {
    const [path, pattern] = args.operands;
    const printBare = isRaw(args) ? printRaw : args.has("json") ? printJson : undefined;
    const limit = args.integer("limit") ?? Infinity;
    const maxBytes = args.integer("max-bytes");
    return withStore(path, shell, async (file) => {
      const { source, run } = await asDocument(file, "--select COLUMN");
      const reader = new JsonReader(source, maxBytes);
      const form = asText(reader, { indent: args.has("pretty") ? 2 : 0 });
      const scan = await asTyped(() => scanSelection(reader, form, pattern));
      let count = 0;
      await run(() => {
        const item = count < limit ? scan() : END;
        if (item === END) return;
        if (item === MORE) return MORE;
        const [steps, value] = item;
        if (printBare) printBare(shell, value);
        else printEntry(shell, { key: formatPath(steps) || ".", ...value });
        count++;
        return MORE;
      });
      if (count > 0 || limit === 0) return;
      const isMissed = source.root === ARRAY && !/^\.?\[[*\d]/.test(pattern);
      const hint = isMissed ? "; the document is an array, so start with [*]" : "";
      shell.note(`trp: no path fits '${pattern}'${hint}`);
    });
  },
};
