// The two forms in which a document gives its values: as JavaScript holds them, and as exact text.

import type { Task, ValueSlot } from "../../core/internal.ts";
import type { Step } from "../path.ts";
import { leafValue } from "./leaf.ts";
import { type Listed, listedValue } from "./listing.ts";
import { textAt, type TextOptions } from "./lookup.ts";
import type { JsonReader } from "./reader.ts";

export interface Form<V> {
  /** What stands for an item that the file lacks. */
  readonly gap: V;
  leaf(slot: ValueSlot): V;
  /** The steps must not change until the task is done. */
  at(steps: readonly Step[]): Task<V | undefined>;
}

export function asValues<V = unknown>(reader: JsonReader): Form<V> {
  return {
    gap: null as V,
    leaf: (slot) => leafValue(slot, reader.plain) as V,
    at: (steps) => reader.get(steps) as Task<V | undefined>,
  };
}

export function asText(reader: JsonReader, options?: TextOptions): Form<Listed> {
  return {
    gap: { type: "null", json: "null", stored: { type: "null", value: null } },
    leaf: (slot) => listedValue(slot, reader.plain),
    at: (steps) => textAt(reader, steps, options),
  };
}
