import type { Cell } from "../../core/cell.ts";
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

  leaf(cell: Cell): unknown {
    const text = cell.type === "string" ? recall(cell.buffer, cell.start, cell.end) : undefined;
    return text ?? leafValue(cell, this.#plain);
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
