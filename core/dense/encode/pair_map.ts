// The fields of a slot. A value of zero marks an empty one.
const FIRST = 0;
const SECOND = 1;
const VALUE = 2;
const STRIDE = 3;
const INITIAL_BITS = 8;

/** A hash table from two integers to a third that is not zero. It is kept at most half full. */
export class PairMap {
  #slots: Int32Array = new Int32Array(STRIDE << INITIAL_BITS);
  #bits: number = INITIAL_BITS;
  #size: number = 0;

  /** The pair's value, or 0. */
  get(first: number, second: number): number {
    return this.#slots[this.#find(first, second) + VALUE];
  }

  /** Adds a pair that is not there yet. */
  add(first: number, second: number, value: number): void {
    if (++this.#size > 1 << (this.#bits - 1)) this.#grow();
    this.#put(first, second, value);
  }

  #put(first: number, second: number, value: number): void {
    const at = this.#find(first, second);
    this.#slots[at + FIRST] = first;
    this.#slots[at + SECOND] = second;
    this.#slots[at + VALUE] = value;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(STRIDE << ++this.#bits);
    for (let at = 0; at < old.length; at += STRIDE) {
      if (old[at + VALUE] !== 0) this.#put(old[at + FIRST], old[at + SECOND], old[at + VALUE]);
    }
  }

  #find(first: number, second: number): number {
    const slots = this.#slots;
    const mask = (1 << this.#bits) - 1;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let slot = hash >>> (32 - this.#bits);; slot = (slot + 1) & mask) {
      const at = slot * STRIDE;
      if (slots[at + FIRST] === first && slots[at + SECOND] === second) return at;
      if (slots[at + VALUE] === 0) return at;
    }
  }
}
