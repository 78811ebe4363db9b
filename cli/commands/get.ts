import { isTable } from "../../core/internal.ts";
import { JsonReader, type Listed, lookUp, textAt } from "../../json/internal.ts";
import { type Command, MAX_BYTES_FLAG, PRETTY_FLAG } from "../command.ts";
import { quotingAdvice } from "../dotted_names.ts";
import { EXIT_NOT_FOUND, UsageError } from "../errors.ts";
import { isStandardInput } from "../io/input.ts";
import { asDocument, type OpenFile, withStore } from "../io/open.ts";
import { type Finder, printMany } from "../print/many_keys.ts";
import { printJson, printRaw, printValue } from "../print/values.ts";
import { isRaw, noteSuggestions, RAW_FLAG } from "../queries.ts";

/** The whole file, as in jq, unless the file has a key of this name. */
const ROOT = ".";

export const command: Command = {
  operands: ["FILE", "KEY..."],
  flags: {
    json: { help: "Print the bare value as JSON" },
    ...RAW_FLAG,
    ...PRETTY_FLAG,
    ...MAX_BYTES_FLAG,
  },
  details: `In a JSON document, KEY is a top-level name or a path such as users[0].name, and . is
the whole document. In a table, it is a row's key, which a path may follow. With several keys, or
with '-' for one a line on standard input, the answers are printed as a list.`,
  run(args, shell) {
    const [path, ...keys] = args.operands;
    const isOne = keys.length === 1 && !args.isDash(1);
    const print = isRaw(args) ? printRaw : args.has("json") ? printJson : printValue;
    const indent = isOne && args.has("pretty") ? 2 : 0;
    const options = { indent, maxBytes: args.integer("max-bytes") };
    if (isStandardInput(path) && keys.some((_, i) => args.isDash(i + 1))) {
      throw new UsageError("Cannot read both the file and the keys from standard input");
    }
    return withStore(path, shell, async (file) => {
      noteSuggestions(file, shell);
      const finder = isTable(file.store.info)
        ? await (await import("../table/get.ts")).rowFinder(file, " ".repeat(indent))
        : valueFinder(await asDocument(file), options);
      let code = 0;
      const find = async (key: string): Promise<Listed | undefined> => {
        const found = await finder.find(key);
        if (found) return found;
        shell.flush();
        shell.note(`trp: key '${key}' not found${await finder.advice(key)}`);
        code = EXIT_NOT_FOUND;
      };
      const found = isOne && await find(keys[0]);
      if (!isOne) await printMany(find, args, shell);
      else if (found) print(shell, found);
      return code;
    });
  },
};

function valueFinder(
  { source, run }: OpenFile,
  options: { indent: number; maxBytes: number | undefined },
): Finder {
  const reader = new JsonReader(source, options.maxBytes);
  return {
    async advice(key) {
      if (reader.plain) return "";
      return await quotingAdvice(key, (path) => run(reader.has(path))) ?? "";
    },
    async find(key) {
      const found = await run(lookUp(reader, key, options));
      return found ?? (key === ROOT ? await run(textAt(reader, [], options)) : undefined);
    },
  };
}
