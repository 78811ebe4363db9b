// What `encode`, `merge` and `patch` share: the format, the workspace, progress, and saving.

import type { Report, Workspace } from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import type { Built } from "../../json/internal_write.ts";
import type { Args } from "../args.ts";
import { FORMATS } from "../command.ts";
import type { Shell } from "../shell.ts";
import { openWorkspace } from "../workspace.ts";
import { checkReplaceable } from "./atomic_file.ts";
import { checkBinaryOutput, isStandardOutput, writeChunks } from "./output.ts";
import { Progress } from "./progress.ts";

export class Destination implements Disposable {
  readonly progress: Progress;
  readonly workspace: Workspace & { close(): void };
  /** The format that was asked for, if one was. */
  readonly format: Format | undefined;
  readonly #output: string | undefined;

  /** Checks the flags and the output now, so that a mistake in them costs no work. */
  constructor(args: Args, private readonly shell: Shell) {
    this.progress = new Progress(shell);
    this.format = args.choice("format", FORMATS);
    this.#output = args.text("output");
    checkBinaryOutput(this.#output, shell);
    if (!isStandardOutput(this.#output)) checkReplaceable(this.#output);
    const report: Report = (stage, done, total) => {
      this.progress.show(stage[0].toUpperCase() + stage.slice(1), done, total);
    };
    this.workspace = openWorkspace(args, report, (message) => shell.note(`trp: ${message}`));
  }

  /** Only now is the output touched: it is replaced whole, or stays as it was. */
  async save(file: Pick<Built["file"], "length" | "chunks">): Promise<void> {
    const { shell } = this;
    const output = this.#output;
    await writeChunks(output, this.#withProgress(file.chunks(), file.length), shell);
    if (!isStandardOutput(output)) shell.note(`Encoded ${file.length} bytes -> ${output}`);
  }

  [Symbol.dispose](): void {
    this.workspace.close();
  }

  *#withProgress(chunks: Iterable<Uint8Array>, total: number): Generator<Uint8Array> {
    let done = 0;
    for (const chunk of chunks) {
      this.progress.show("Saving", done += chunk.length, total);
      yield chunk;
    }
  }
}
