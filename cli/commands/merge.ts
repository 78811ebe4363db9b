import { merge } from "../../json/internal_write.ts";
import { type Command, formatFlag, MAX_BYTES_FLAG, OUTPUT_FLAG } from "../command.ts";
import { Destination } from "../io/destination.ts";
import { areTables, asInput, withInputs } from "../io/inputs.ts";
import { WORKSPACE_FLAGS } from "../workspace.ts";

export const command: Command = {
  operands: ["FILE..."],
  flags: {
    ...OUTPUT_FLAG,
    ...formatFlag("classic or dense; defaults to dense if any input is"),
    ...MAX_BYTES_FLAG,
    ...WORKSPACE_FLAGS,
  },
  details:
    `Of equal keys, the later file's wins. JSON documents are merged by their top-level members.
With one input, every key and type is kept, so --format converts it exactly. Dense files may be of
any size.

Tables are merged by their key, and the result has the indexes of them all. Tables with no key are
put one after the other.`,
  async run(args, shell) {
    using destination = new Destination(args, shell);
    const maxBytes = args.integer("max-bytes");
    const file = await withInputs(args.operands, shell, async (stores) => {
      if (areTables(stores)) {
        const { mergeTables } = await import("../table/merge.ts");
        return await mergeTables(stores, destination, (text) => shell.note(`trp: ${text}`));
      }
      const hasDense = stores.some(({ store }) => store.info.format === "dense");
      const format = destination.format ?? (hasDense ? "dense" : "classic");
      const inputs = stores.map((store) => asInput(store, maxBytes));
      return (await merge(inputs, format, destination.workspace)).file;
    });
    await destination.save(file);
  },
};
