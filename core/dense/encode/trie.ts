import type { SortedEntries } from "../../write/sorted_entries.ts";
import { PADDING_BYTES } from "../fields.ts";
import { IN_BLOCKS, IS_NODE, WORD_BYTES } from "../layout.ts";
import { type NodeHead, nodeWord } from "../node.ts";
import { REACH } from "../node_ref.ts";
import type { Code } from "./huffman.ts";
import type { ParsedPieces } from "./pieces.ts";
import { BUCKET, type Shape } from "./shape.ts";
import { codedBytes, Sink, widthOf } from "./sink.ts";

/** A subtree of no more bytes than this is a block, and is read in one piece. */
const MAX_BLOCK_BYTES = REACH - PADDING_BYTES;

/**
 * Lays out and writes the trie. A block holds its nodes and buckets in key order, each node before
 * its children. The nodes above the blocks go in the index, those with the most below them first.
 */
export class TrieWriter {
  readonly #entries: SortedEntries;
  readonly #shape: Shape;
  readonly #buckets: ParsedPieces;
  readonly #code: Code;
  /** For each node: the depth at which its label starts. */
  readonly #labelStarts: Int32Array;
  /** For each node: whether it is above the blocks, and how many bytes of blocks it stands for. */
  readonly #isUpper: Uint8Array;
  readonly #spans: Float64Array;
  /** For each node: where its blocks start. */
  readonly #offsets: Float64Array;
  /** For each upper node: the distance from its start to the end of the index. */
  readonly #fromEnd: Float64Array;
  readonly #references: Float64Array = new Float64Array(257);

  constructor(entries: SortedEntries, shape: Shape, buckets: ParsedPieces, code: Code) {
    this.#entries = entries;
    this.#shape = shape;
    this.#buckets = buckets;
    this.#code = code;
    this.#labelStarts = new Int32Array(shape.nodeCount);
    this.#isUpper = new Uint8Array(shape.nodeCount);
    this.#spans = new Float64Array(shape.nodeCount);
    this.#offsets = new Float64Array(shape.nodeCount);
    this.#fromEnd = new Float64Array(shape.nodeCount);
    shape.eachChild((node, child, below) => {
      if (below !== BUCKET) this.#labelStarts[below] = shape.childDepth(node, child);
    });
  }

  write(): { index: Uint8Array; blocks: Uint8Array } {
    const root = this.#shape.nodeCount - 1;
    for (let node = 0; node <= root; node++) this.#measure(node);
    const blocks = new Sink(this.#spans[root] + PADDING_BYTES);
    for (let node = root; node >= 0; node--) this.#writeBlocks(node, blocks);

    // The index is sized from its end, since a reference is a distance forwards.
    const upper = [...this.#isUpper.keys()].filter((node) => this.#isUpper[node])
      .sort((a, b) => this.#spans[a] - this.#spans[b] || a - b);
    let length = 0;
    for (const node of upper) {
      length += nodeBytes(this.#refer(node, length));
      this.#fromEnd[node] = length;
    }
    const index = new Sink(length && length + PADDING_BYTES);
    upper.forEach((node, i) => {
      index.moveTo(length - this.#fromEnd[node]);
      this.#writeNode(node, this.#refer(node, i > 0 ? this.#fromEnd[upper[i - 1]] : 0), index);
    });
    return { index: index.bytes, blocks: blocks.bytes };
  }

  #measure(node: number): void {
    const { bounds, childNodes } = this.#shape;
    let below = 0;
    let isUpper = false;
    for (let child = bounds.items[node]; child < bounds.items[node + 1]; child++) {
      below += this.#span(child);
      isUpper ||= childNodes.items[child] !== BUCKET &&
        this.#isUpper[childNodes.items[child]] === 1;
    }
    const asBlock = below + nodeBytes(this.#refer(node, 0));
    isUpper ||= asBlock > MAX_BLOCK_BYTES;
    this.#isUpper[node] = isUpper ? 1 : 0;
    this.#spans[node] = isUpper ? below : asBlock;
  }

  #span(child: number): number {
    const below = this.#shape.childNodes.items[child];
    if (below !== BUCKET) return this.#spans[below];
    const { symbols, bounds } = this.#buckets;
    return codedBytes(symbols, bounds[child], bounds[child + 1], this.#code);
  }

  /** Writes a node unless it is upper, and its buckets, and places the nodes below it. */
  #writeBlocks(node: number, out: Sink): void {
    const { bounds, childNodes } = this.#shape;
    const buckets = this.#buckets;
    let at = this.#offsets[node];
    if (!this.#isUpper[node]) {
      const head = this.#refer(node, 0);
      out.moveTo(at);
      this.#writeNode(node, head, out);
      at += nodeBytes(head);
    }
    for (let child = bounds.items[node]; child < bounds.items[node + 1]; child++) {
      out.moveTo(at);
      out.writeSymbols(
        buckets.symbols,
        buckets.bounds[child],
        buckets.bounds[child + 1],
        this.#code,
      );
      if (childNodes.items[child] !== BUCKET) this.#offsets[childNodes.items[child]] = at;
      at += this.#span(child);
    }
  }

  /** Fills `#references` for a node, and returns its head. `after` is how much index follows it. */
  #refer(node: number, after: number): NodeHead {
    const { bounds, childNodes } = this.#shape;
    const first = bounds.items[node];
    let largest = 0;
    for (let child = first, passed = 0; child < bounds.items[node + 1]; child++) {
      const below = childNodes.items[child];
      let reference = below === BUCKET ? 0 : IS_NODE;
      if (!this.#isUpper[node]) reference += 2 * passed;
      else if (below !== BUCKET && this.#isUpper[below]) {
        reference += 4 * (after - this.#fromEnd[below]);
      } else reference += 4 * (this.#offsets[node] + passed) + IN_BLOCKS;
      this.#references[child - first] = reference;
      largest = Math.max(largest, reference);
      passed += this.#span(child);
    }
    return this.#head(node, widthOf(largest));
  }

  #head(node: number, referenceBits: number): NodeHead {
    const { bounds, depths, childStarts, childNodes } = this.#shape;
    const first = bounds.items[node];
    const last = bounds.items[node + 1] - 1;
    const isUpper = this.#isUpper[node] === 1;
    return {
      isUpper,
      firstIsNode: !isUpper && childNodes.items[first] !== BUCKET,
      referenceBits,
      countBits: widthOf(childStarts.items[last] - childStarts.items[first]),
      separators: last - first,
      labelLength: depths.items[node] - this.#labelStarts[node],
    };
  }

  #writeNode(node: number, head: NodeHead, out: Sink): void {
    const { bounds, depths, childStarts } = this.#shape;
    const starts = childStarts.items.subarray(bounds.items[node], bounds.items[node + 1]);
    const depth = depths.items[node];
    out.write(nodeWord(head), 8 * WORD_BYTES);
    for (let at = this.#labelStarts[node]; at < depth; at++) {
      out.write(this.#entries.newByte(starts[0], at), 8);
    }
    for (let i = 1; i < starts.length; i++) out.write(this.#entries.newByte(starts[i], depth), 8);
    if (head.isUpper) out.write(this.#references[0], head.referenceBits);
    for (let i = 1; i < starts.length; i++) {
      out.write(starts[i] - starts[0], head.countBits);
      out.write(this.#references[i], head.referenceBits);
    }
  }
}

function nodeBytes(
  { isUpper, referenceBits, countBits, separators, labelLength }: NodeHead,
): number {
  const bits = separators * (countBits + referenceBits) + (isUpper ? referenceBits : 0);
  return WORD_BYTES + labelLength + separators + Math.ceil(bits / 8);
}
