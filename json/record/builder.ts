import { NO_TEXT, type Subtree } from "../../core/internal.ts";
import { literalValue } from "../read/leaf.ts";
import { arrange, badOrder, compareNames } from "../read/order.ts";
import type { Built, Field, Fields, Holder } from "./fields.ts";

/** V8 makes a hash table of an object that is assigned more members, unless it knows the shape. */
const MANY_MEMBERS = 16;
const MAX_SHAPE_MEMBERS = 128;
const MAX_SHAPES = 32;

/** The stored orders of a record's objects, by the keys of their fields. */
export type RecordOrders = Map<number, Uint8Array>;

/** Puts records together from their entries. */
export class RecordBuilder {
  readonly #fields: Fields;
  /** An object of each large shape that has been met, which keeps the engine from forgetting it. */
  readonly #shapes: Map<number, object> = new Map();
  /** The innermost container that is being built. */
  #open: Holder | undefined = undefined;
  #orders: RecordOrders | undefined = undefined;
  /** No less than the bytes of JSON text that the record takes so far. */
  #bytes: number = 0;
  #hasGapOrClash: boolean = false;

  constructor(fields: Fields) {
    this.#fields = fields;
  }

  /** The record, or `undefined` if it has a gap or a clash, or anything else out of the ordinary. */
  build(entries: Subtree, orders: RecordOrders | undefined, maxBytes: number): Built | undefined {
    // A record that failed may have left containers open.
    for (; this.#open !== undefined; this.#open = this.#open.field.parent) {
      this.#open.built = undefined;
    }
    this.#orders = orders;
    this.#bytes = entries.size;
    this.#hasGapOrClash = false;
    const { count, keys, textEnds, values, text } = entries;
    const { scalars } = this.#fields;
    for (let i = 0, from = 0; i < count; i++) {
      const key = keys[i];
      const field = (key < scalars.length ? scalars[key] : undefined) ?? this.#fields.learn(key);
      if (field === undefined) return undefined;
      if (field.parent !== this.#open) this.#enter(field.parent!);
      const end = textEnds[i];
      let value: unknown;
      if (end !== NO_TEXT) {
        value = text.substring(from, end);
        from = end + 1;
      } else {
        value = values[i];
        if (typeof value === "object" && value !== null) value = literalValue(value as Uint8Array);
      }
      this.#put(field, value);
    }
    let record: Built | undefined;
    while (this.#open !== undefined) record = this.#close();
    return this.#bytes <= maxBytes && !this.#hasGapOrClash && !orders?.size ? record : undefined;
  }

  /** Makes a container the innermost, by closing and opening others. */
  #enter(holder: Holder): void {
    if (holder.built !== undefined) {
      while (this.#open !== holder) this.#close();
      return;
    }
    const { parent } = holder.field;
    if (parent !== this.#open) this.#enter(parent!);
    holder.built = holder.isArray ? [] as unknown as Built : {};
    holder.last = undefined;
    holder.count = holder.shape = 0;
    holder.isSorted = true;
    this.#open = holder;
  }

  #close(): Built {
    const holder = this.#open!;
    const { field } = holder;
    let built = holder.built!;
    if (holder.isArray) {
      if (built.length !== holder.count) this.#hasGapOrClash = true;
    } else {
      if (!holder.isSorted || this.#orders !== undefined) built = this.#arrange(holder, built);
      if (holder.count > MANY_MEMBERS) this.#keepShape(holder, built);
    }
    holder.built = undefined;
    this.#open = field.parent;
    if (field.parent !== undefined) this.#put(field, built);
    return built;
  }

  #put(field: Field, value: unknown): void {
    const parent = field.parent!;
    if (parent.last !== field.after || !parent.isSorted) this.#checkOrder(field, parent);
    parent.last = field;
    parent.count++;
    parent.shape += field.key;
    this.#bytes += field.cost;
    // Two stores, so that the one for items sees only arrays.
    if (parent.isArray) parent.built![field.step as number] = value;
    else parent.built![field.step as string] = value;
  }

  /** Keys are not quite in the order of steps: `a-b` is before `a.x`, and `[10]` before `[1]`. */
  #checkOrder(field: Field, parent: Holder): void {
    const { last } = parent;
    const { step } = field;
    const rises = last === undefined ||
      (typeof step === "string" ? compareNames(last.step as string, step) < 0 : +last.step < step);
    if (rises) field.after = last;
    else parent.isSorted = false;
    if (!parent.isSorted && Object.hasOwn(parent.built!, step)) this.#hasGapOrClash = true;
  }

  /** An object with its members in their stored order, or else sorted. */
  #arrange({ field, isSorted }: Holder, object: Built): Built {
    const order = this.#orders?.get(field.key);
    if (order === undefined && isSorted) return object;
    this.#orders?.delete(field.key);
    const names = Object.keys(object);
    const places = arrange(names, 0, names.length, order, badOrder);
    if (places === undefined) return object;
    const copy: Built = {};
    for (const place of places) copy[names[place]] = object[names[place]];
    return copy;
  }

  /** To define members, unlike to assign them, teaches V8 their shape for the objects to come. */
  #keepShape({ shape, count }: Holder, object: Built): void {
    const shapes = this.#shapes;
    if (shapes.has(shape) || shapes.size === MAX_SHAPES || count > MAX_SHAPE_MEMBERS) return;
    const sample = {};
    const member = { value: null, writable: true, enumerable: true, configurable: true };
    for (const name of Object.keys(object)) Object.defineProperty(sample, name, member);
    shapes.set(shape, sample);
  }
}
