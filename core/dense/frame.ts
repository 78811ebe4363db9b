import { MAX_KEY_BYTES } from "../store.ts";
import { Node } from "./node.ts";
import type { NodeRef } from "./node_ref.ts";

/** A node on the way to a cursor's key. Frames are kept, and filled again for other nodes. */
export class Frame {
  readonly node: Node = new Node();
  readonly parent: Frame | undefined;
  #below: Frame | undefined;
  /** The length of the key above its children, and which of them the cursor is in. */
  depth: number = 0;
  child: number = 0;

  constructor(parent?: Frame) {
    this.parent = parent;
  }

  /** The length of the current child's prefix. */
  get childDepth(): number {
    return this.child > 0 ? this.depth + 1 : this.depth;
  }

  /** The frame for a child. */
  get below(): Frame {
    return this.#below ??= new Frame(this);
  }

  /** Reads the node at a reference, whose prefix has this length. */
  fill(ref: NodeRef, prefixLength: number): this {
    const node = this.node.read(ref);
    this.depth = prefixLength + node.labelLength;
    if (this.depth === this.parent?.depth) node.fault("is a first child with no label");
    if (this.depth > MAX_KEY_BYTES) node.fault(`makes a key longer than ${MAX_KEY_BYTES} bytes`);
    return this;
  }

  /** Writes the node's label at its place in a key. */
  writeLabel(key: Uint8Array): void {
    const { window: { bytes }, labelAt, labelLength } = this.node;
    for (let i = 0; i < labelLength; i++) key[this.depth - labelLength + i] = bytes[labelAt + i];
  }
}

/** The lowest of a frame and its ancestors that holds the entry with this index. */
export function frameOf(frame: Frame | undefined, index: number): Frame | undefined {
  while (frame && (index < frame.node.first || index >= frame.node.first + frame.node.count)) {
    frame = frame.parent;
  }
  return frame;
}
