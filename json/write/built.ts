import type { EncodedFile, Workspace } from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import type { OnLongDecimal } from "./decimals.ts";

export interface BuildOptions {
  readonly format: Format;
  /** Whether to store the source order of members. */
  readonly keepOrder: boolean;
  readonly onLongDecimal?: OnLongDecimal;
  readonly workspace: Workspace;
}

export interface Built {
  readonly file: EncodedFile;
  /** How many keys or member names gave way to a later one. */
  readonly repeats: number;
}
