// Rebuilds a branch in one pass over its keys, reading of each only what the last did not share.

import { type Cursor, MORE, type Task, type ValueSlot } from "../../core/internal.ts";
import { ARRAY, DOT, MAX_DEPTH, METADATA, NINE, OBJECT, tooDeep } from "../layout.ts";
import type { Step } from "../path.ts";
import { MAX_GAPS, tooManyGaps } from "./array_length.ts";
import { type Branch, clash } from "./branch.ts";
import type { Budget } from "./budget.ts";
import { indexEnd, nameEnd, readIndex, readName } from "./key_steps.ts";
import { arrange, Orders } from "./order.ts";

/** Makes the result, from the leaves up. `depth` counts the containers around the one to make. */
export interface Maker<T> {
  /** What stands for an item that the file lacks. */
  readonly gap: T;
  leaf(slot: ValueSlot, cursor: Cursor): T;
  array(items: T[], depth: number): T;
  object(
    names: readonly string[],
    values: readonly T[],
    from: number,
    to: number,
    depth: number,
  ): T;
}

/** A container whose keys are still coming. */
class Frame {
  kind: number = OBJECT;
  /** Where in its keys a member's name, or an item's `[`, lies. */
  at: number = 0;
  /** How many leading bytes its keys share. */
  shared: number = 0;
  /** Where its children start on the stacks. Its own step, and its value to be, lie just below. */
  from: number = 0;
  order: Uint8Array | undefined = undefined;
}

export function rebuild<T>(branch: Branch, maker: Maker<T>, budget: Budget): Task<T> {
  const walk = new Rebuilding(branch, maker, budget);
  return () => walk.step();
}

export class Rebuilding<T> {
  /** How many leaves it has read. */
  leaves: number = 0;
  /** Whether the cursor's last move ended on a key. */
  isOnKey: boolean = true;
  readonly #branch: Branch;
  readonly #maker: Maker<T>;
  readonly #budget: Budget;
  readonly #orders: Orders | undefined;
  /** The open containers are those up to `#depth`; the rest wait to be reused. */
  readonly #frames: Frame[] = [new Frame()];
  #depth: number = 0;
  /** The children of all open containers, outermost first: the first `#size` of both stacks. */
  readonly #steps: Step[] = [];
  readonly #values: T[] = [];
  #size: number = 0;
  #gaps: number = 0;
  /** Whether the current key is still to be added, has been, or is hidden or lies past the branch. */
  #key: "new" | "added" | "metadata" | "past";
  /** Whether the innermost container is an object that has yet to ask for its order. */
  #wantsOrder: boolean;
  readonly #onRepeat = (step: Step): never => clash([...this.#path(), step]);

  /** `orderCursor` is one to reuse for the stored orders. */
  constructor(branch: Branch, maker: Maker<T>, budget: Budget, orderCursor?: Cursor) {
    const { source: { store, ordered }, prefix, shared } = branch;
    this.#branch = branch;
    this.#maker = maker;
    this.#budget = budget;
    this.#orders = ordered ? new Orders(orderCursor ?? store.cursor(), prefix, shared) : undefined;
    this.#key = store.info.keys > 0 ? "new" : "past";
    this.#wantsOrder = branch.kind === OBJECT;
    const [frame] = this.#frames;
    frame.kind = branch.kind;
    frame.at = branch.at;
  }

  step(): T | typeof MORE {
    if (this.#budget.looksAhead(this.#branch)) return MORE;
    const { cursor } = this.#branch;
    if (this.#key === "added") this.#moved(cursor.next());
    else if (this.#key === "metadata") this.#moved(cursor.skip(0, METADATA + 1));
    if (this.#key === "new") {
      this.#addKey();
      return MORE;
    }
    if (this.#orders?.load()) return MORE;
    this.#orders?.finish();
    while (this.#depth > 0) this.#close();
    return this.#make();
  }

  #moved(found: boolean): void {
    const { shared } = this.#branch.cursor;
    this.isOnKey = found;
    this.#key = found && shared >= this.#branch.shared ? "new" : "past";
    if (this.#key === "past") return;
    this.#orders?.keep(shared);
    while (this.#frames[this.#depth].shared > shared) this.#close();
  }

  /** Goes down the current key from the innermost container. It may stop after any step. */
  #addKey(): void {
    const { cursor, source: { spelling } } = this.#branch;
    const { key, length } = cursor;
    const orders = this.#orders;
    for (;;) {
      const frame = this.#frames[this.#depth];
      const { at } = frame;
      if (orders !== undefined && this.#wantsOrder) {
        if (orders.load()) return;
        frame.order = orders.take(key, at);
        this.#wantsOrder = false;
      }
      if (key[0] === METADATA && length > 0 && spelling !== "flat") {
        this.#key = "metadata";
        return;
      }
      const inObject = frame.kind === OBJECT;
      const end = inObject ? nameEnd(key, at, length, spelling) : indexEnd(key, at, length);
      if (end < 0) return this.#leaveArray();
      const step = inObject ? readName(key, at, end, spelling) : readIndex(key, at, end);
      // Each value counts one byte and a comma, and each name its quotes and a colon.
      let cost = 2 + (inObject ? (step as string).length + 3 : 0);
      if (end < length) {
        this.#budget.spend(cost);
        this.#push(step, this.#maker.gap);
        this.#open(key[end] === DOT ? OBJECT : ARRAY, end);
        continue;
      }
      const slot = cursor.value();
      if (slot.type === "string" || slot.type === "blob") cost += slot.end - slot.start - 1;
      this.#budget.spend(cost);
      this.#push(step, this.#maker.leaf(slot, cursor));
      this.leaves++;
      this.#key = "added";
      return;
    }
  }

  /** Deals with a key like `ids[]` that follows `ids[0]`: it is another member of their object. */
  #leaveArray(): void {
    const { cursor, steps, shared } = this.#branch;
    const depth = this.#depth;
    if (depth > 0 && this.#frames[depth - 1].kind === OBJECT) return this.#close();
    if (depth > 0 || typeof steps.at(-1) !== "string") clash(this.#path());
    this.#budget.spend(cursor.length);
    this.#key = cursor.key[shared] > NINE ? "past" : "added";
  }

  #push(step: Step, value: T): void {
    this.#steps[this.#size] = step;
    this.#values[this.#size++] = value;
  }

  #open(kind: number, separator: number): void {
    if (++this.#depth + this.#branch.steps.length >= MAX_DEPTH) tooDeep("decode JSON");
    const frame = this.#frames[this.#depth] ??= new Frame();
    frame.kind = kind;
    frame.shared = separator + 1;
    frame.at = kind === OBJECT ? separator + 1 : separator;
    frame.from = this.#size;
    frame.order = undefined;
    this.#wantsOrder = kind === OBJECT;
  }

  #close(): void {
    const value = this.#make();
    this.#size = this.#frames[this.#depth--].from;
    this.#values[this.#size - 1] = value;
  }

  /** The innermost container's value. */
  #make(): T {
    const { kind, from, order } = this.#frames[this.#depth];
    if (kind === ARRAY) return this.#maker.array(this.#items(from), this.#depth);
    const names = this.#steps as string[];
    const values = this.#values;
    const places = arrange(names, from, this.#size, order, this.#onRepeat);
    if (places === undefined) {
      return this.#maker.object(names, values, from, this.#size, this.#depth);
    }
    const depth = this.#depth;
    return this.#maker.object(pick(names, places), pick(values, places), 0, places.length, depth);
  }

  /** Puts an array's items in order. As text, `[10]` came before `[1]`. */
  #items(from: number): T[] {
    const indexes = this.#steps as number[];
    const to = this.#size;
    let length = 0;
    let inPlace = true;
    for (let i = from; i < to; i++) {
      if (i > from && indexes[i] === indexes[i - 1]) this.#onRepeat(indexes[i]);
      if (indexes[i] >= length) length = indexes[i] + 1;
      inPlace &&= indexes[i] === i - from;
    }
    if (inPlace) return this.#values.slice(from, to);
    const gaps = length - (to - from);
    if ((this.#gaps += gaps) > MAX_GAPS) tooManyGaps(this.#path(), `${gaps} of them`);
    this.#budget.spend(gaps * "null,".length);
    const items = new Array<T>(length).fill(this.#maker.gap);
    for (let i = from; i < to; i++) items[indexes[i]] = this.#values[i];
    return items;
  }

  /** The path of the innermost container. */
  #path(): Step[] {
    const open = this.#frames.slice(1, this.#depth + 1);
    return [...this.#branch.steps, ...open.map(({ from }) => this.#steps[from - 1])];
  }
}

/** Apart from its caller, where a closure would cost an allocation for every container. */
function pick<T>(list: readonly T[], places: readonly number[]): T[] {
  return places.map((place) => list[place]);
}
