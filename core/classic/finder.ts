import { Bits, OVERRUN } from "./bits.ts";
import type { Header } from "./header.ts";
import { BRANCH, END, END_VAL } from "./layout.ts";

export const ABSENT = -1;
/** For a key that is present and has no place in the value store. */
export const NULL_VALUE = -2;

/** Shortcuts are indexed by the codes of as many leading bytes as fit in this many bits. */
const SHORTCUT_BITS = 16;
/** In a smaller trie, the table would cost more to allocate than it saves. */
const MIN_KEYS_FOR_SHORTCUTS = 1024;
/** No position is this low, since the alphabet comes first; 0 is a shortcut not yet tried. */
const DEAD_END = 1;

/** Point lookups in a classic trie. */
export class Finder {
  readonly #header: Header;
  readonly #bits: Bits;
  /** The code of each byte; one that no key has gets the code of a control. */
  readonly #codes: Uint8Array;
  /**
   * Where the walk stands after a key's first bytes, noted on first use. Siblings can only be
   * passed one by one, and the top of a trie has the most of them.
   */
  readonly #shortcuts: Uint32Array;
  readonly #shortcutDepth: number;

  constructor(header: Header) {
    const { meanings, bps } = header;
    this.#header = header;
    this.#bits = new Bits("trie", header.data, 0, header.trieEnd);
    this.#codes = new Uint8Array(256).fill(meanings.indexOf(END));
    meanings.forEach((meaning, code) => meaning < END && (this.#codes[meaning] = code));
    const worthwhile = header.info.keys >= MIN_KEYS_FOR_SHORTCUTS;
    this.#shortcutDepth = worthwhile ? Math.floor(SHORTCUT_BITS / bps) : 0;
    this.#shortcuts = new Uint32Array(2 ** (this.#shortcutDepth * bps));
  }

  /** The place of the key's value, `NULL_VALUE` or `ABSENT`. */
  find(key: Uint8Array, length: number): number {
    const { bps, meanings, trieStart, info } = this.#header;
    if (info.keys === 0) return ABSENT;
    let at = trieStart;
    let depth = 0;
    if (length >= this.#shortcutDepth) {
      let slot = 0;
      for (; depth < this.#shortcutDepth; depth++) slot = (slot << bps) | this.#codes[key[depth]];
      at = this.#shortcuts[slot] ||= this.#walk(trieStart, key, 0, depth);
    }
    if (at !== DEAD_END) at = this.#walk(at, key, depth, length);
    if (at === DEAD_END) return ABSENT;
    const bits = this.#bits;
    bits.position = at;
    const symbol = meanings[bits.read(bps)];
    if (symbol !== END_VAL) return symbol === END ? NULL_VALUE : ABSENT;
    const index = bits.varint();
    return index < info.keys ? index : bits.fault(`points to value ${index} of ${info.keys}`);
  }

  /** Follows the key from `depth` up to `length`; gives the position after its last byte. */
  #walk(at: number, key: Uint8Array, depth: number, length: number): number {
    const { bps, meanings, trieEnd } = this.#header;
    const bits = this.#bits;
    const { view } = bits;
    const unused = 32 - bps;
    while (depth < length) {
      const byte = key[depth++];
      if (at >= trieEnd) {
        bits.position = at;
        bits.fault(OVERRUN);
      }
      let symbol = meanings[view.getInt32(at >>> 3) << (at & 7) >>> unused];
      at += bps;
      if (symbol === byte) continue;
      if (symbol < END) return DEAD_END;

      bits.position = at;
      if (symbol !== BRANCH) {
        if (symbol === END_VAL) bits.varint();
        else if (symbol !== END) bits.fault("has a symbol that is no byte, end or branch");
        if (bits.position >= trieEnd || meanings[bits.read(bps)] !== BRANCH) return DEAD_END;
      }
      for (let children = bits.varint();; children--) {
        // What lies before a child that is not the last is SKIP, and then its length.
        let childBits = 0;
        if (children > 1) {
          bits.position += bps;
          childBits = bits.varint();
        }
        symbol = meanings[bits.read(bps)];
        if (symbol === byte) break;
        if (symbol > byte || children <= 1) return DEAD_END;
        bits.position += childBits - bps;
      }
      at = bits.position;
    }
    return at;
  }
}
