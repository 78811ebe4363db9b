/** The fields of a slot. The first half is stored plus one, so that zero marks an empty slot. */
const FIRST = 0;
const SECOND = 1;
const VALUE = 2;
const STRIDE = 3;

/** A hash table of fixed size from two non-negative integers to one. */
export class PairMap {
  readonly #slots: Int32Array;
  readonly #shift: number;
  readonly #mask: number;

  /** Makes a table with room for this many pairs. */
  constructor(capacity: number) {
    this.#shift = Math.clz32(capacity + (capacity >> 1) | 1);
    this.#mask = -1 >>> this.#shift;
    this.#slots = new Int32Array((this.#mask + 1) * STRIDE);
  }

  /** The pair's value, or 0. */
  get(first: number, second: number): number {
    return this.#slots[this.#find(first, second) + VALUE];
  }

  set(first: number, second: number, value: number): void {
    const at = this.#find(first, second);
    this.#slots[at + FIRST] = first + 1;
    this.#slots[at + SECOND] = second;
    this.#slots[at + VALUE] = value;
  }

  #find(first: number, second: number): number {
    const slots = this.#slots;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let slot = hash >>> this.#shift;; slot = slot + 1 & this.#mask) {
      const at = slot * STRIDE;
      const found = slots[at + FIRST];
      if (found === first + 1 && slots[at + SECOND] === second || found === 0) return at;
    }
  }
}
