import type { CodecDecodeOptions } from "../../codecs/mod.ts";
import type { Args } from "../args.ts";
import { inFile } from "../errors.ts";
import { readInput } from "../io/input.ts";
import { checkBinaryOutput, writeBytes } from "../io/output.ts";
import type { Shell } from "../shell.ts";

/** One thing that a codec can do. */
export interface Action {
  /** What follows the names of the codec and the action, as in `Command`. */
  readonly operands: readonly string[];
  /** The flags of `trp codec` that apply to it. */
  readonly flags: readonly string[];
  run(operands: readonly string[], args: Args, shell: Shell): Promise<number | void>;
}

export type Actions = Readonly<Record<string, Action>>;

type Convert = (input: Uint8Array) => Uint8Array;

/**
 * An action that turns one file into another. `prepare` reads the flags, so that a mistake in them
 * shows before any input is waited for.
 */
export function conversion(
  output: "binary" | "maybe text",
  flags: readonly string[],
  prepare: (args: Args, shell: Shell) => Convert | Promise<Convert>,
): Action {
  return {
    operands: ["IN"],
    flags: ["output", ...flags],
    async run([path], args, shell) {
      if (output === "binary") checkBinaryOutput(args.text("output"), shell);
      const convert = await prepare(args, shell);
      await writeBytes(args.text("output"), await withFile(path, shell, convert), shell);
    },
  };
}

/** Reads a file and works on it, naming it in any fault. */
export async function withFile<T>(
  path: string,
  shell: Shell,
  work: (bytes: Uint8Array) => T,
): Promise<T> {
  const bytes = await readInput(path, shell);
  return await inFile(path, () => work(bytes));
}

/** The `decode` of a codec that has no flags of its own. */
export function decoding(
  decode: (file: Uint8Array, options: CodecDecodeOptions) => Uint8Array,
): Action {
  return conversion("maybe text", ["max-bytes"], (args) => {
    const maxBytes = args.integer("max-bytes");
    return (file) => decode(file, { maxBytes });
  });
}
