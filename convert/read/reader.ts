import type { Kind } from "../kinds.ts";
import type { Collector } from "../collector.ts";
import type { Passage } from "./text.ts";
import type { Normalizer } from "./normalizer.ts";

/** The flags that say how to read an input. */
export interface ReadOptions {
  readonly kind: Kind;
  /** Whether the kind is open to doubt: neither `--from` nor `.json` says it. */
  readonly guessed: boolean;
  readonly encoding: string | undefined;
  readonly form: string | undefined;
  readonly trim: boolean;
  readonly key: string | undefined;
  readonly value: string | undefined;
  readonly header: boolean;
  readonly inferTypes: boolean;
  readonly delimiter: string | undefined;
  readonly skipLines: number | undefined;
}

export interface Reading {
  readonly options: ReadOptions;
  readonly normalizer: Normalizer;
  readonly into: Collector;
  /** Tells the user of something that was read one way, and might have been meant another. */
  warn(message: string): void;
}

export type Reader = (passages: AsyncIterable<Passage>, reading: Reading) => Promise<void>;
