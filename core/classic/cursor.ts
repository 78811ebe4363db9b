import { sharedLength, withRoom } from "../bytes.ts";
import { pooledBytes } from "../pool.ts";
import type { ValueSlot } from "../slot.ts";
import { overLimit } from "../faults.ts";
import { type Cursor, MAX_KEY_BYTES } from "../store.ts";
import { Bits } from "./bits.ts";
import { NULL_VALUE } from "./finder.ts";
import type { Header } from "./header.ts";
import { BRANCH, END, END_VAL, SKIP } from "./layout.ts";
import type { Ranks } from "./ranks.ts";
import type { Values } from "./values.ts";

/** A branch on the way to the current key. */
interface Frame {
  parent: Frame | undefined;
  /** The length of the key above its children. */
  depth: number;
  /** Where the terminal before the branch starts, or `NONE`. */
  terminal: number;
  firstChild: number;
  count: number;
  end: number;
  /** The current child: its number, its first byte, and where it ends. */
  child: number;
  byte: number;
  childEnd: number;
}

const NONE = -1;

/** Walks a classic trie. Each child is checked to lie in its parent, so every walk ends. */
export class ClassicCursor implements Cursor {
  key: Uint8Array = pooledBytes(64);
  length: number = 0;
  shared: number = 0;
  /** Where the current key's terminal starts. `#bits` stands just after it. */
  terminal: number = NONE;
  valueIndex: number = NULL_VALUE;
  #top: Frame | undefined;
  /** By depth. They are reused, since a long walk's garbage makes the heap grow. */
  readonly #frames: Frame[] = [];
  readonly #header: Header;
  readonly #values: Values;
  readonly #ranks: Ranks;
  readonly #bits: Bits;

  constructor(header: Header, values: Values, ranks: Ranks) {
    this.#header = header;
    this.#values = values;
    this.#ranks = ranks;
    this.#bits = new Bits("trie", header.data, 0, header.trieEnd);
  }

  seek(key: Uint8Array, length: number): boolean {
    let found = this.#restart() && this.#descend(0);
    for (let depth = 0; found; found = this.skip(depth, key[depth])) {
      if (this.shared < depth) break;
      depth = sharedLength(this.key, this.length, key, length, depth);
      if (depth === length || depth < this.length && this.key[depth] > key[depth]) break;
    }
    return found;
  }

  seekBelow(key: Uint8Array | undefined, length: number): boolean {
    if (key && this.seek(key, length)) return this.previous();
    return this.#restart() && this.#descend(Infinity);
  }

  seekIndex(index: number): boolean {
    if (index >= this.#header.info.keys) return false;
    return this.#restart() && this.#descend(this.#ranks.positionOf(index));
  }

  next(): boolean {
    return this.skip(this.length, 0);
  }

  previous(): boolean {
    for (let frame = this.#top; frame; frame = this.#top = frame.parent) {
      this.length = this.shared = frame.depth;
      if (frame.child > 0) {
        const wanted = frame.child - 1;
        frame.child = frame.byte = NONE;
        frame.childEnd = frame.firstChild;
        while (frame.child < wanted) this.#enterNextChild(frame);
        return this.#descend(Infinity);
      }
      if (frame.terminal !== NONE) {
        this.#top = frame.parent;
        this.#bits.position = frame.terminal;
        return this.#descend(0);
      }
    }
    return false;
  }

  skip(depth: number, byte: number): boolean {
    if (depth === this.length && this.#hasChildren()) this.#push(this.terminal);
    for (let frame = this.#top; frame; frame = this.#top = frame.parent) {
      while (frame.depth <= depth && frame.child < frame.count - 1) {
        this.#enterNextChild(frame);
        if (frame.depth < depth || frame.byte >= byte) {
          this.shared = frame.depth;
          return this.#descend(0);
        }
      }
    }
    return false;
  }

  value(): ValueSlot {
    const { keys } = this.#header.info;
    if (this.valueIndex >= keys) this.fault(`points to value ${this.valueIndex} of ${keys}`);
    return this.#values.read(this.valueIndex);
  }

  /** Reports a fault in the trie, at the current key. */
  fault(problem: string): never {
    this.#bits.fault(problem);
  }

  #restart(): boolean {
    this.#top = undefined;
    this.length = this.shared = 0;
    this.#bits.position = this.#header.trieStart;
    return this.#header.info.keys > 0;
  }

  /** Goes down to the first terminal that starts at or after `goal`, or failing that the last. */
  #descend(goal: number): true {
    const bits = this.#bits;
    for (;;) {
      const position = bits.position;
      const symbol = this.#symbol();
      if (symbol < END) {
        this.#append(symbol);
        continue;
      }
      if (symbol === END || symbol === END_VAL) {
        this.terminal = position;
        this.valueIndex = symbol === END ? NULL_VALUE : bits.varint();
        if (position >= goal || !this.#hasChildren()) return true;
      } else if (symbol !== BRANCH) bits.fault("has a symbol that is no byte, end or branch");
      const frame = this.#push(symbol === BRANCH ? NONE : position);
      do this.#enterNextChild(frame); while (
        frame.childEnd <= goal && frame.child < frame.count - 1
      );
    }
  }

  /** After a terminal, moves past the BRANCH that must follow it unless its subtree ends there. */
  #hasChildren(): boolean {
    if (this.#bits.position === this.#subtreeEnd()) return false;
    if (this.#symbol() !== BRANCH) {
      this.#bits.fault("has a subtree that goes on after its last key");
    }
    return true;
  }

  #push(terminal: number): Frame {
    const frame = this.#frames[this.length] ??= {} as Frame;
    frame.parent = this.#top;
    frame.depth = this.length;
    frame.terminal = terminal;
    frame.count = this.#bits.varint() || this.#bits.fault("has a branch with no children");
    frame.end = this.#subtreeEnd();
    frame.child = frame.byte = NONE;
    frame.childEnd = frame.firstChild = this.#bits.position;
    return this.#top = frame;
  }

  /** Moves past the first byte of the next child of the top frame. */
  #enterNextChild(frame: Frame): void {
    const bits = this.#bits;
    bits.position = frame.childEnd;
    frame.childEnd = frame.end;
    if (++frame.child < frame.count - 1) {
      if (this.#symbol() !== SKIP) bits.fault("has a child with no length before it");
      frame.childEnd = bits.varint() + bits.position;
      if (frame.childEnd > frame.end) bits.fault("has a child that is longer than its parent");
    }
    const byte = this.#symbol();
    if (byte >= END || byte <= frame.byte) bits.fault("has children whose first bytes do not rise");
    frame.byte = byte;
    this.length = frame.depth;
    this.#append(byte);
  }

  #subtreeEnd(): number {
    return this.#top ? this.#top.childEnd : this.#header.trieEnd;
  }

  #symbol(): number {
    if (this.#bits.position >= this.#subtreeEnd()) {
      this.#bits.fault("has a subtree that ends within a key");
    }
    return this.#header.meanings[this.#bits.read(this.#header.bps)];
  }

  #append(byte: number): void {
    // The format has no such limit, but a walk holds a frame for each branch of as little as 14 bits.
    if (this.length === MAX_KEY_BYTES) overLimit("read key", "it is too long", MAX_KEY_BYTES);
    this.key = withRoom(this.key, this.length + 1);
    this.key[this.length++] = byte;
  }
}
