import { merge } from "../../json/internal.ts";
import { type Command, formatFlag, MAX_BYTES_FLAG, OUTPUT_FLAG } from "../command.ts";
import { Destination } from "../io/destination.ts";
import { withInputs } from "../io/inputs.ts";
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
any size.`,
  async run(args, shell) {
    using destination = new Destination(args, shell);
    const { file } = await withInputs(
      args.operands,
      args.integer("max-bytes"),
      shell,
      async (inputs) => {
        const hasDense = inputs.some(({ reader }) => reader.source.store.info.format === "dense");
        const format = destination.format ?? (hasDense ? "dense" : "classic");
        return await merge(inputs, format, destination.workspace);
      },
    );
    await destination.save(file);
  },
};
