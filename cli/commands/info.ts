import { type Command, JSON_FLAG } from "../command.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { displayName, isUrl } from "../errors.ts";
import { withFile } from "../io/open.ts";
import { factsOf, printField, printSections } from "../print/facts.ts";
import { escapeControls } from "../shell.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: JSON_FLAG,
  run(args, shell) {
    const [path] = args.operands;
    const file = isUrl(path) ? displayName(path) : path;
    return withFile(path, shell, ({ source, isPaged, bytes }) => {
      const facts = factsOf(source.store.info, bytes);
      const isRanked = hasSuggestions(source.store.info);
      const content = isRanked
        ? "suggestions"
        : source.spelling === "flat"
        ? "dictionary"
        : "document";
      if (args.has("json")) {
        return shell.print(escapeControls(JSON.stringify({ file, content, ...facts })));
      }
      const isClassic = facts.format === "classic";
      printField(shell, "File", escapeControls(file));
      printField(shell, "Format", `TRP v${facts.version}`);
      printField(shell, "Keys", facts.keys);
      printField(shell, "Size", `${facts.bytes} bytes`);
      printField(shell, "Checksum", `CRC-32 (${isPaged ? "valid in the pages read" : "valid"})`);
      printField(shell, "Trie mode", isClassic ? "bit" : "byte");
      printField(shell, "Value mode", "byte");
      printField(shell, "BPS", facts.bps);
      if (isClassic) { for (const label of ["Suffix", "Compact"]) printField(shell, label, "no"); }
      printField(shell, "Layout", facts.format);
      const dictionary = facts.hasValues ? "keys and values" : "keys only";
      const labels = { dictionary, document: "JSON document", suggestions: "ranked suggestions" };
      printField(shell, "Content", labels[content]);
      shell.print();
      printSections(shell, facts);
    });
  },
};
