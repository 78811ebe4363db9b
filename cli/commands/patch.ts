import type { Warn } from "../../convert/notice.ts";
import { gunzipped } from "../../convert/read/gzip.ts";
import { applyChanges } from "../../convert/read/json/changes.ts";
import { repeatsNote } from "../../convert/read/mod.ts";
import { type Command, formatFlag, MAX_BYTES_FLAG, OUTPUT_FLAG } from "../command.ts";
import { displayName, inFile } from "../errors.ts";
import { gunzip } from "../gunzip.ts";
import { Destination } from "../io/destination.ts";
import { streamInput } from "../io/input.ts";
import { areTables, asInput, checkOnePipe, withInputs } from "../io/inputs.ts";
import { checkApart } from "../io/output.ts";
import { withFlags } from "../option_flags.ts";
import { WORKSPACE_FLAGS } from "../workspace.ts";

export const command: Command = {
  operands: ["OLD", "CHANGES"],
  flags: {
    ...OUTPUT_FLAG,
    ...formatFlag("classic or dense; defaults to that of OLD"),
    ...MAX_BYTES_FLAG,
    ...WORKSPACE_FLAGS,
  },
  details: `CHANGES has a line for each key, in any order, as 'trp diff --json' prints them:

  {"key":"Leeds","value":536280}
  {"key":"Atlantis","deleted":true}

In a JSON document, a key is a top-level member, and its value is replaced whole. In a table, a
value is a whole row, and the indexes are kept. If any line is bad, nothing is written. The output
may be OLD itself.`,
  async run(args, shell) {
    const [oldPath, path] = args.operands;
    checkOnePipe(args.operands);
    checkApart(args.text("output"), path);
    using destination = new Destination(args, shell);
    const { progress, workspace } = destination;
    const warn: Warn = (message) => shell.note(`trp: ${displayName(path)}: ${withFlags(message)}`);
    const maxBytes = args.integer("max-bytes");
    const { file, repeats, absent } = await withInputs([oldPath], shell, ([old]) => {
      const input = streamInput(path, shell, (...read) => progress.show("Reading", ...read));
      const chunks = gunzipped(input, gunzip);
      return inFile(path, async () => {
        if (areTables([old])) {
          const { patchTable } = await import("../table/patch.ts");
          return await patchTable(old, chunks, destination, warn);
        }
        const format = destination.format ?? old.store.info.format;
        return await applyChanges(asInput(old, maxBytes), chunks, format, workspace, warn);
      });
    });

    if (repeats > 0) warn(repeatsNote(repeats));
    if (absent.count > 0) {
      const more = absent.count > 1 ? ` and ${absent.count - 1} more` : "";
      warn(`a key to delete is not in ${displayName(oldPath)} (line ${absent.line}${more})`);
    }
    await destination.save(file);
  },
};
