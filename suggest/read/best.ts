/**
 * Keeps the first `limit` of the distinct things that it is offered, in a heap with the last on
 * top.
 */
export class Best<T> {
  /** Once `limit` things are kept, the last of them: nothing after it can get in. */
  last: T | undefined;
  readonly #limit: number;
  readonly #compare: (a: T, b: T) => number;
  readonly #heap: T[] = [];
  readonly #admitted: Set<number> = new Set();

  /** `limit` is at least 1. */
  constructor(limit: number, compare: (a: T, b: T) => number) {
    this.#limit = limit;
    this.#compare = compare;
  }

  /** Whether something with this id is kept, or was until better things came. */
  hasAdmitted(id: number): boolean {
    return this.#admitted.has(id);
  }

  /**
   * Returns whether the thing got in, in which case it has displaced any `last`. To offer something
   * again under the same id does nothing, so a read can be repeated.
   */
  offer(id: number, thing: T): boolean {
    if (this.last !== undefined && this.#compare(thing, this.last) >= 0) return false;
    if (this.#admitted.has(id)) return false;
    this.#admitted.add(id);
    if (this.last === undefined) this.#push(thing);
    else this.#replaceTop(thing);
    if (this.#heap.length === this.#limit) this.last = this.#heap[0];
    return true;
  }

  /** What is kept, in order. Nothing may be offered afterwards. */
  finish(): T[] {
    return this.#heap.sort(this.#compare);
  }

  #push(thing: T): void {
    const heap = this.#heap;
    let at = heap.length;
    for (; at > 0 && this.#compare(heap[at - 1 >> 1], thing) < 0; at = at - 1 >> 1) {
      heap[at] = heap[at - 1 >> 1];
    }
    heap[at] = thing;
  }

  #replaceTop(thing: T): void {
    const heap = this.#heap;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#compare(heap[child], heap[child + 1]) < 0) child++;
      if (this.#compare(heap[child], thing) <= 0) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = thing;
  }
}
