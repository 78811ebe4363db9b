import { JsonReader } from "../../json/read/reader.ts";
import { Destination } from "../io/destination.ts";
import { type Command, MAX_BYTES_FLAG, OUTPUT_FLAG } from "../command.ts";
import { loadFile } from "../io/open.ts";
import { merge, type MergeInput } from "../merging.ts";

export const command: Command = {
  operands: ["FILE..."],
  flags: {
    ...OUTPUT_FLAG,
    format: { value: "FORMAT", help: "classic or dense; dense if any input is, unless told" },
    ...MAX_BYTES_FLAG,
  },
  details:
    `Of equal keys, the later file's wins. JSON documents are merged by their top-level members.
With one input, every key and type is kept, so --format converts it exactly.`,
  async run(args, shell) {
    const destination = new Destination(args, shell);
    const inputs: MergeInput[] = [];
    for (const path of args.operands) {
      const { source } = await loadFile(path, shell);
      inputs.push({ path, reader: new JsonReader(source, args.integer("max-bytes")) });
    }
    const hasDense = inputs.some(({ reader }) => reader.source.store.info.format === "dense");
    const options = destination.options(hasDense ? "dense" : "classic");
    await destination.save(merge(inputs, options), options.format);
  },
};
