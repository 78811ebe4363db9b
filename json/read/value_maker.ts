import type { Cursor, ValueSlot } from "../../core/internal.ts";
import { leafValue } from "./leaf.ts";
import { recall } from "./recent_texts.ts";
import type { Maker } from "./rebuild.ts";

/** Makes JavaScript values, as `JSON.parse` would. */
export class ValueMaker implements Maker<unknown> {
  readonly gap: null = null;
  readonly #plain: boolean;

  constructor(plain: boolean) {
    this.#plain = plain;
  }

  leaf(slot: ValueSlot, cursor: Cursor): unknown {
    const text = slot.type === "string" ? recall(slot.buffer, slot.start, slot.end) : undefined;
    return text ?? leafValue(slot, this.#plain, cursor);
  }

  array(items: unknown[]): unknown {
    return items;
  }

  object(names: readonly string[], values: readonly unknown[], from: number, to: number): unknown {
    const object: Record<string, unknown> = {};
    for (let i = from; i < to; i++) {
      const name = names[i];
      const value = values[i];
      // To assign this one would set the prototype.
      if (name !== "__proto__") object[name] = value;
      else {
        const member = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(object, name, member);
      }
    }
    return object;
  }
}
