import type { Format } from "../../core/types.ts";
import type { EncodedFile } from "../../core/write/file_writer.ts";
import type { Workspace } from "../../core/write/workspace.ts";

export interface BuildOptions {
  readonly format: Format;
  /** Whether to store the source order of members. */
  readonly keepOrder: boolean;
  readonly workspace: Workspace;
}

export interface Built {
  readonly file: EncodedFile;
  /** How many keys or member names gave way to a later one. */
  readonly repeats: number;
}
