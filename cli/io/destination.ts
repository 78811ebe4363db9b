// What `encode` and `merge` share: the choice of format, progress, and saving the result.

import type { EncodeOptions, Format } from "../../core/types.ts";
import type { Args } from "../args.ts";
import { checkBinaryOutput, isStandardOutput, writeBytes } from "./output.ts";
import { Progress } from "./progress.ts";
import type { Shell } from "../shell.ts";

/** From this size a classic file is worth a word about the dense format. */
const HINT_BYTES = 1 << 16;

export class Destination {
  readonly progress: Progress;
  readonly #format: Format | undefined;
  readonly #output: string | undefined;

  /** Checks the flags now, so that a mistake in them costs no work. */
  constructor(args: Args, private readonly shell: Shell) {
    this.progress = new Progress(shell);
    this.#format = args.choice("format", ["classic", "dense"]);
    this.#output = args.text("output");
    checkBinaryOutput(this.#output, shell);
  }

  options(defaultFormat: Format): EncodeOptions {
    const onProgress = (fraction: number): void => this.progress.show("Encoding", fraction, 1);
    return { format: this.#format ?? defaultFormat, onProgress };
  }

  async save(bytes: Uint8Array, format: Format | undefined): Promise<void> {
    const { shell } = this;
    const output = this.#output;
    await writeBytes(output, bytes, shell);
    if (!isStandardOutput(output)) shell.note(`Encoded ${bytes.length} bytes -> ${output}`);
    const isByDefault = format === "classic" && this.#format === undefined;
    if (isByDefault && bytes.length >= HINT_BYTES && shell.io.stderr.isTerminal()) {
      shell.note("Hint: --format dense makes a smaller file, which the C reference cannot read.");
    }
  }
}
