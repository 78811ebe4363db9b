import type { Warn } from "../notice.ts";
import type { ReadOptions } from "../options.ts";
import type { Sink } from "../sink.ts";
import type { Normalizer } from "./normalizer.ts";

/** What reading any text needs. */
export interface TextReading {
  readonly options: ReadOptions;
  readonly normalizer: Normalizer;
  readonly warn: Warn;
}

export interface Reading extends TextReading {
  readonly into: Sink;
}
