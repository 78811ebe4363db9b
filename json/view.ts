// A container of a document that passes for its parsed value, and reads only what is asked of it.

import { run, toTask } from "../core/internal.ts";
import { describePath, type Step } from "./path.ts";
import { checkGaps } from "./read/array_length.ts";
import { leafValue } from "./read/leaf.ts";
import type { JsonReader } from "./read/reader.ts";

type Name = string | symbol;

const INDEX = /^(?:0|[1-9]\d{0,9})$/;
/** A JavaScript object lists the names below this first, as numbers. */
const INDEX_BOUND = 2 ** 32 - 1;

/** The value at a path: a scalar as it is, a container as a view, and else `undefined`. */
export function viewAt(reader: JsonReader, steps: readonly Step[]): unknown {
  const slot = reader.slot(steps);
  const leaf = slot && leafValue(slot, reader.plain);
  if (slot && (typeof leaf !== "object" || leaf === null || reader.plain)) return leaf;
  const type = run(reader.typeOf(steps));
  if (type === undefined) return undefined;
  const isArray = type === "array";
  // Consoles look past a proxy, at its target.
  const target = Object.defineProperty(
    isArray ? [] : {},
    Symbol.for("nodejs.util.inspect.custom"),
    {
      value: () => run(reader.get(steps)),
      configurable: true,
    },
  );
  return new Proxy(target, isArray ? new ArrayView(reader, steps) : new ObjectView(reader, steps));
}

function indexOf(name: string): number | undefined {
  return INDEX.test(name) && Number(name) < INDEX_BOUND ? Number(name) : undefined;
}

abstract class View implements ProxyHandler<object> {
  protected readonly reader: JsonReader;
  protected readonly steps: readonly Step[];
  /** The views of its children, so that the same path gives the same object. */
  #children: Map<Step, object> | undefined;

  constructor(reader: JsonReader, steps: readonly Step[]) {
    this.reader = reader;
    this.steps = steps;
  }

  abstract ownKeys(): string[];

  /** The value of an own property, or `undefined` if there is none. */
  protected abstract own(name: string): unknown;

  protected child(step: Step): unknown {
    const child = this.#children?.get(step) ?? viewAt(this.reader, [...this.steps, step]);
    if (typeof child === "object" && child !== null && !this.reader.plain) {
      (this.#children ??= new Map()).set(step, child);
    }
    return child;
  }

  get(target: object, name: Name, receiver: unknown): unknown {
    const value = typeof name === "string" ? this.own(name) : undefined;
    return value !== undefined ? value : Reflect.get(Object.getPrototypeOf(target), name, receiver);
  }

  has(target: object, name: Name): boolean {
    return typeof name === "string" && this.own(name) !== undefined ||
      name in Object.getPrototypeOf(target);
  }

  getOwnPropertyDescriptor(target: object, name: Name): PropertyDescriptor | undefined {
    const value = typeof name === "string" ? this.own(name) : undefined;
    if (value === undefined) return undefined;
    // A proxy must describe an array's length as its target does.
    if (name === "length" && Array.isArray(target)) return { value, writable: true };
    return { value, enumerable: true, configurable: true };
  }

  set(_: object, name: Name): never {
    this.#refuse(`set ${String(name)} in`);
  }

  defineProperty(_: object, name: Name): never {
    this.#refuse(`define ${String(name)} in`);
  }

  deleteProperty(_: object, name: Name): never {
    this.#refuse(`delete ${String(name)} from`);
  }

  setPrototypeOf(): never {
    this.#refuse("set the prototype of");
  }

  preventExtensions(): never {
    this.#refuse("freeze or seal");
  }

  #refuse(action: string): never {
    throw new TypeError(
      `Cannot ${action} ${
        describePath(this.steps)
      }: a view is read-only; get gives a copy to change`,
    );
  }
}

class ObjectView extends View {
  override ownKeys(): string[] {
    const names = run(this.reader.keys(this.steps))!;
    const numbers = names.filter((name) => indexOf(name) !== undefined);
    numbers.sort((a, b) => Number(a) - Number(b));
    return numbers.concat(names.filter((name) => indexOf(name) === undefined));
  }

  protected override own(name: string): unknown {
    return this.child(name);
  }
}

class ArrayView extends View {
  #length: number | undefined;

  override ownKeys(): string[] {
    return [...Array.from({ length: this.#measure() }, (_, index) => String(index)), "length"];
  }

  protected override own(name: string): unknown {
    if (name === "length") return this.#measure();
    const index = indexOf(name);
    if (index === undefined) return undefined;
    const item = this.child(index);
    // The reference leaves a gap for an empty container.
    return item === undefined && index < this.#measure() ? null : item;
  }

  #measure(): number {
    if (this.#length !== undefined) return this.#length;
    const length = run(toTask(this.reader.arrayLength(this.steps)))!;
    checkGaps(this.reader.source, length, this.steps);
    return this.#length = length;
  }
}
