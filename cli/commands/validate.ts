import { TriePackError } from "../../bitstream/error.ts";
import { isTable, run } from "../../core/internal.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { validateSuggestions } from "../../suggest/validate.ts";
import { type Command, JSON_FLAG } from "../command.ts";
import { EXIT_DATA, named } from "../errors.ts";
import { openLocalStore } from "../io/open.ts";
import { escapeControls } from "../shell.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: JSON_FLAG,
  async run(args, shell) {
    const [file] = args.operands;
    const report = (text: string, facts: object): void =>
      shell.print(
        escapeControls(args.has("json") ? JSON.stringify({ file, ...facts }) : `${file}: ${text}`),
      );
    try {
      using contents = await openLocalStore(file, shell);
      const { store } = contents;
      if (isTable(store.info)) {
        const { TableReader } = await import("../../table/internal.ts");
        const table = run(TableReader.open(store));
        table.validate();
        const [rows, { bytes }] = [table.size, store.info];
        return report(`valid (${rows} rows, ${bytes} bytes)`, { valid: true, rows, bytes });
      }
      store.validate();
      if (hasSuggestions(store.info)) validateSuggestions(store);
      const { keys, bytes } = store.info;
      report(`valid (${keys} keys, ${bytes} bytes)`, { valid: true, keys, bytes });
    } catch (error) {
      if (!(error instanceof TriePackError)) throw named(file, error);
      const { code, message } = error;
      report(`INVALID -- ${message}`, { valid: false, code, error: message });
      return EXIT_DATA;
    }
  },
};
