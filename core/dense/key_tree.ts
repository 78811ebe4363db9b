/** In place of a key: the tree has no room for it. */
export const NO_KEY = -1;
/** The empty key. */
export const EMPTY_KEY = 0;

const FIRST_BITS = 8;
const MAX_KEYS = 1 << 14;
/** 2^32 over the golden ratio, which spreads near numbers over the top bits. */
const SPREAD = 0x9e3779b1 | 0;

/** What the tree holds for the child of a key: 1 more than that key's number, above the byte. */
export function edgeOf(key: number, byte: number): number {
  return ((key + 1) << 8) | byte;
}

/**
 * Gives numbers to keys, in a trie of at most 128 KiB. A number stands for its key's bytes, so what
 * is worked out from a key once can be kept under that number. New keys are numbered in turn, so
 * along a run of bytes that was added together, each key's child is simply the next number.
 */
export class KeyTree {
  /** For each key, its `edgeOf`. */
  edges: Int32Array = new Int32Array(1 << FIRST_BITS);
  /**
   * A hash table of the keys that do not follow their parents, by edge. It is at most half full.
   */
  #slots: Uint16Array = new Uint16Array(2 << FIRST_BITS);
  #shift: number = 31 - FIRST_BITS;
  #size: number = 1;

  get isFull(): boolean {
    return this.#size === MAX_KEYS - 1;
  }

  /** A key with one more byte, or `NO_KEY`. It may replace `edges`. */
  child(key: number, byte: number): number {
    const edge = edgeOf(key, byte);
    if (this.edges[key + 1] === edge) return key + 1;
    const slot = this.#slotOf(edge);
    return this.#slots[slot] || this.#create(edge, slot);
  }

  lastByteOf(key: number): number {
    return this.edges[key] & 0xff;
  }

  parentOf(key: number): number {
    return (this.edges[key] >> 8) - 1;
  }

  /** The slot that has an edge's key, or else is free for it. */
  #slotOf(edge: number): number {
    const { edges } = this;
    const slots = this.#slots;
    let slot = Math.imul(edge, SPREAD) >>> this.#shift;
    while (slots[slot] !== 0 && edges[slots[slot]] !== edge) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  #create(edge: number, slot: number): number {
    if (this.isFull) return NO_KEY;
    const key = this.#size++;
    this.edges[key] = edge;
    if (edge >> 8 !== key) this.#slots[slot] = key;
    if (this.#size === this.edges.length) this.#grow();
    return key;
  }

  #grow(): void {
    const { edges } = this;
    const old = this.#slots;
    this.edges = new Int32Array(4 * edges.length);
    this.edges.set(edges);
    this.#slots = new Uint16Array(4 * old.length);
    this.#shift -= 2;
    for (let i = 0; i < old.length; i++) {
      if (old[i] !== 0) this.#slots[this.#slotOf(edges[old[i]])] = old[i];
    }
  }
}
