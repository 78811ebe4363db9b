import { IntList } from "../../write/lists.ts";
import { PADDING_BYTES, widthOf } from "../fields.ts";
import { IS_NODE, WORD_BYTES } from "../layout.ts";
import { type NodeHead, nodeWord } from "../node.ts";
import { REACH } from "../node_ref.ts";
import type { Code } from "./huffman.ts";
import type { ParsedPieces } from "./pieces.ts";
import { NO_NEIGHBOUR, type SegmentKeys } from "./segments.ts";
import { BUCKET, childEnd, type Shape } from "./shape.ts";
import { codedBytes, Sink } from "./sink.ts";

/** A subtree of no more bytes than this is a block, and is read in one piece. */
const MAX_BLOCK_BYTES = REACH - PADDING_BYTES;

/** The blocks of a segment. */
export interface Blocks {
  readonly bytes: Uint8Array;
  /**
   * What the index needs of each, in order: how many bytes its first key shares with the key
   * before, the depth of its parent, its number of entries, its length, and whether it is a node;
   * then the bytes of its prefix after the shared ones. A root's parent has the depth
   * `NO_NEIGHBOUR`.
   */
  readonly summaries: Int32Array;
}

/**
 * Lays out and writes the blocks of a segment. A block holds its nodes and buckets in key order,
 * each node before its children. The nodes above the blocks, the upper ones, are left to the index.
 */
export class BlockWriter {
  readonly #keys: SegmentKeys;
  readonly #shape: Shape;
  readonly #buckets: ParsedPieces;
  readonly #code: Code;
  /** For each node: the depth at which its label starts, and whether it is upper. */
  readonly #labelStarts: Int32Array;
  readonly #isUpper: Uint8Array;
  /** For each node: how many bytes of blocks it stands for, and where they start. */
  readonly #spans: Int32Array;
  readonly #offsets: Int32Array;
  /** For each child: how many bytes of blocks it stands for. */
  readonly #childSpans: Int32Array;

  constructor(keys: SegmentKeys, shape: Shape, buckets: ParsedPieces, code: Code) {
    const { depths, bounds, childStarts, childNodes } = this.#shape = shape;
    this.#keys = keys;
    this.#buckets = buckets;
    this.#code = code;
    this.#labelStarts = new Int32Array(depths.length);
    this.#isUpper = new Uint8Array(depths.length);
    this.#spans = new Int32Array(depths.length);
    this.#offsets = new Int32Array(depths.length);
    this.#childSpans = new Int32Array(childNodes.length);
    for (let node = 0; node < depths.length; node++) {
      for (let child = bounds[node]; child < bounds[node + 1]; child++) {
        if (childNodes[child] === BUCKET) continue;
        this.#labelStarts[childNodes[child]] = keys.childDepth(childStarts[child], depths[node]);
      }
    }
  }

  write(): Blocks {
    const root = this.#shape.depths.length - 1;
    for (let node = 0; node <= root; node++) this.#measure(node);
    const out = new Sink(this.#spans[root]);
    for (let node = root; node >= 0; node--) this.#writeBlocks(node, out);
    return { bytes: out.bytes, summaries: this.#summarize(root) };
  }

  #measure(node: number): void {
    const { depths, ends, bounds, childStarts, childNodes } = this.#shape;
    const buckets = this.#buckets;
    let isUpper = this.#keys.isOpen(childStarts[bounds[node]], ends[node], depths[node]);
    let span = 0;
    for (let child = bounds[node]; child < bounds[node + 1]; child++) {
      const below = childNodes[child];
      span += this.#childSpans[child] = below === BUCKET
        ? codedBytes(buckets.symbols, buckets.bounds[child], buckets.bounds[child + 1], this.#code)
        : this.#spans[below];
      isUpper ||= below !== BUCKET && this.#isUpper[below] === 1;
    }
    const asBlock = span + nodeBytes(this.#head(node));
    isUpper ||= asBlock > MAX_BLOCK_BYTES;
    this.#isUpper[node] = isUpper ? 1 : 0;
    this.#spans[node] = isUpper ? span : asBlock;
  }

  /** Writes a node unless it is upper, and its buckets, and places the nodes below it. */
  #writeBlocks(node: number, out: Sink): void {
    const { bounds, childNodes } = this.#shape;
    const { symbols, bounds: pieces } = this.#buckets;
    let at = this.#offsets[node];
    if (!this.#isUpper[node]) {
      const head = this.#head(node);
      out.moveTo(at);
      this.#writeNode(node, head, out);
      at += nodeBytes(head);
    }
    for (let child = bounds[node]; child < bounds[node + 1]; child++) {
      if (childNodes[child] === BUCKET) {
        out.moveTo(at);
        out.writeSymbols(symbols, pieces[child], pieces[child + 1], this.#code);
      } else this.#offsets[childNodes[child]] = at;
      at += this.#childSpans[child];
    }
  }

  #head(node: number): NodeHead {
    const { bounds, depths, childStarts, childNodes } = this.#shape;
    const first = bounds[node];
    const last = bounds[node + 1] - 1;
    let passed = 0;
    for (let child = first; child < last; child++) passed += this.#childSpans[child];
    return {
      isUpper: false,
      firstIsNode: childNodes[first] !== BUCKET,
      referenceBits: widthOf(this.#reference(last, passed)),
      countBits: widthOf(childStarts[last] - childStarts[first]),
      separators: last - first,
      labelLength: depths[node] - this.#labelStarts[node],
    };
  }

  #reference(child: number, passed: number): number {
    return 2 * passed + (this.#shape.childNodes[child] === BUCKET ? 0 : IS_NODE);
  }

  #writeNode(node: number, head: NodeHead, out: Sink): void {
    const { bounds, depths, childStarts } = this.#shape;
    const keys = this.#keys;
    const first = bounds[node];
    const end = bounds[node + 1];
    const depth = depths[node];
    out.write(nodeWord(head), 8 * WORD_BYTES);
    for (let at = this.#labelStarts[node]; at < depth; at++) {
      out.write(keys.newByte(childStarts[first], at), 8);
    }
    for (let child = first + 1; child < end; child++) {
      out.write(keys.newByte(childStarts[child], depth), 8);
    }
    for (let child = first + 1, passed = 0; child < end; child++) {
      passed += this.#childSpans[child - 1];
      out.write(childStarts[child] - childStarts[first], head.countBits);
      out.write(this.#reference(child, passed), head.referenceBits);
    }
  }

  /** Walks the upper nodes in key order. Their other children are the blocks. */
  #summarize(root: number): Int32Array {
    const shape = this.#shape;
    const keys = this.#keys;
    const out = new IntList();
    const add = (start: number, end: number, depth: number, span: number, below: number): void => {
      const shared = keys.shared[start];
      for (const field of [shared, depth, end - start, span, +(below !== BUCKET)]) out.push(field);
      for (let at = Math.max(shared, 0); at < keys.childDepth(start, depth); at++) {
        out.push(keys.newByte(start, at));
      }
    };
    // Pairs of a node and its next child.
    const path = this.#isUpper[root] ? [root, shape.bounds[root]] : [];
    if (path.length === 0) add(0, keys.count, NO_NEIGHBOUR, this.#spans[root], root);
    while (path.length > 0) {
      const child = path.pop()!;
      const node = path.pop()!;
      if (child + 1 < shape.bounds[node + 1]) path.push(node, child + 1);
      const below = shape.childNodes[child];
      if (below !== BUCKET && this.#isUpper[below]) path.push(below, shape.bounds[below]);
      else {
        const end = childEnd(shape, node, child);
        add(shape.childStarts[child], end, shape.depths[node], this.#childSpans[child], below);
      }
    }
    return out.view();
  }
}

export function nodeBytes(
  { isUpper, referenceBits, countBits, separators, labelLength }: NodeHead,
): number {
  const bits = separators * (countBits + referenceBits) + (isUpper ? referenceBits : 0);
  return WORD_BYTES + labelLength + separators + Math.ceil(bits / 8);
}
