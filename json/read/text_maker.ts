import { TriePackError } from "../../bitstream/error.ts";
import {
  type Cursor,
  LONGEST_STRING,
  MAX_BYTES_PER_UNIT,
  type ValueSlot,
} from "../../core/internal.ts";
import { listedValue } from "./listing.ts";
import type { Budget } from "./budget.ts";
import type { Maker } from "./rebuild.ts";

/**
 * `join` copies its parts into one compact string, and `+` only links them. Copying no container
 * longer than this keeps deep nesting from copying the same text at every level.
 */
const LONGEST_COPY = 1 << 12;

/** Makes exact JSON text, and counts it against a budget before it is put together. */
export class TextMaker implements Maker<string> {
  readonly gap: string = "null";
  readonly #plain: boolean;
  readonly #indent: string;
  readonly #budget: Budget;
  readonly #depth: number;
  /** What comes before a child at each depth. */
  readonly #breaks: string[] = [];
  #length: number = 0;

  /** `depth` counts the containers around the text, which its lines are indented by. */
  constructor(plain: boolean, indent: string, budget: Budget, depth: number = 0) {
    this.#depth = depth;
    this.#plain = plain;
    this.#indent = indent;
    this.#budget = budget;
  }

  leaf(slot: ValueSlot, cursor?: Cursor): string {
    // Unlike a list, a document has no way to say that a string is not text, so that is an error.
    const json = slot.type === "string"
      ? JSON.stringify(slot.value(cursor))
      : listedValue(slot, this.#plain).json;
    this.#count(json.length);
    return json;
  }

  array(items: string[], depth: number): string {
    return this.#enclose("[", items, "]", depth);
  }

  object(
    names: readonly string[],
    values: readonly string[],
    from: number,
    to: number,
    depth: number,
  ): string {
    const colon = this.#indent === "" ? ":" : ": ";
    const members: string[] = [];
    for (let i = from; i < to; i++) {
      const label = JSON.stringify(names[i]) + colon;
      this.#count(label.length);
      members.push(label + values[i]);
    }
    return this.#enclose("{", members, "}", depth);
  }

  /** Checks the whole text, in bytes; until now it was counted in UTF-16 units. */
  finish(text: string): string {
    if (text.length * MAX_BYTES_PER_UNIT > this.#budget.cap) {
      this.#budget.require(new TextEncoder().encode(text).length);
    }
    return text;
  }

  #enclose(open: string, parts: string[], close: string, depth: number): string {
    const inner = this.#break(depth + 1);
    const outer = parts.length === 0 ? "" : this.#break(depth);
    this.#count(parts.length * (inner.length + 1) + outer.length + 1);
    if (parts.length === 0) return open + close;
    const comma = `,${inner}`;
    let text = "";
    if (parts.every((part) => part.length <= LONGEST_COPY)) text = parts.join(comma);
    else for (const part of parts) text += text === "" ? part : comma + part;
    return open + inner + text + outer + close;
  }

  #break(depth: number): string {
    return this.#indent === ""
      ? ""
      : this.#breaks[depth] ??= `\n${this.#indent.repeat(this.#depth + depth)}`;
  }

  #count(units: number): void {
    this.#budget.require(this.#length += units);
    if (this.#length > LONGEST_STRING) {
      throw new TriePackError(
        "LIMIT",
        "Cannot decode JSON: it is too long for a string; read a part, or write it out with 'trp decode'",
      );
    }
  }
}
