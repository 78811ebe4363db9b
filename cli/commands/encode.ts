import { Destination } from "../io/destination.ts";
import { type Command, OUTPUT_FLAG } from "../command.ts";
import { displayName, inFile } from "../errors.ts";
import { streamInput } from "../io/input.ts";
import { checkApart } from "../io/output.ts";
import { INPUT_FLAGS, readOptions } from "../input_flags.ts";
import { withFlags } from "../option_flags.ts";
import type { Warn } from "../../convert/read/reader.ts";
import { encodeInput } from "../../convert/read/mod.ts";

export const command: Command = {
  operands: ["INPUT"],
  flags: {
    ...OUTPUT_FLAG,
    format: { value: "FORMAT", help: "classic (the default), or dense, which is smaller" },
    ...INPUT_FLAGS,
  },
  details: `In a table, the first row is the header and the first column the key. Two columns give a
plain dictionary, and more a JSON record a key. Of repeated keys, the last wins.`,
  async run(args, shell) {
    const [path] = args.operands;
    const input = readOptions(path, args);
    checkApart(args.text("output"), path);
    const destination = new Destination(args, shell);
    const keyOrder = args.has("keep-order") ? "source" : "sorted";
    const options = { ...destination.options("classic"), keyOrder } as const;
    const warn: Warn = (message) => shell.note(`trp: ${displayName(path)}: ${withFlags(message)}`);

    const chunks = streamInput(
      path,
      shell,
      (...read) => destination.progress.show("Reading", ...read),
    );
    const { bytes, repeats } = await inFile(path, () => encodeInput(chunks, input, options, warn));
    if (repeats > 0) warn(`${repeats} repeated ${repeats > 1 ? "keys" : "key"}; the last wins`);
    await destination.save(bytes, options.format);
  },
};
