// Builds the nodes above the blocks, from the blocks' summaries. A node is put aside as soon as its
// last child has come, so only those on the path to the latest block are in memory.

import { ByteReader } from "../../byte_reader.ts";
import { ByteList } from "../../write/lists.ts";
import type { Stored } from "../../write/scratch.ts";
import { Sorter } from "../../write/sorter.ts";
import type { Work } from "../../write/work.ts";
import type { Workspace } from "../../write/workspace.ts";
import { viewOf } from "../../bytes.ts";
import { BLOB } from "../../tags.ts";
import { widthOf } from "../fields.ts";
import { IN_BLOCKS, IS_NODE, MAX_LABEL_BYTES, WORD_BYTES } from "../layout.ts";
import { nodeWord } from "../node.ts";
import { nodeBytes } from "./blocks.ts";
import { NO_NEIGHBOUR } from "./segments.ts";
import { Sink } from "./sink.ts";

/** The index is put aside in parts of about this many bytes. */
const PART_BYTES = 1 << 16;

/** A node that may still get children. */
interface OpenNode {
  readonly depth: number;
  /** The entries, and the bytes of blocks, below it so far. */
  count: number;
  span: number;
  /** For each child: its separator, the entries before it, and its target. */
  readonly children: number[];
}

export class IndexWriter {
  readonly #workspace: Workspace;
  /** The closed nodes, by their span and then their number, so each comes after its children. */
  readonly #nodes: Sorter;
  readonly #open: OpenNode[] = [];
  /** The prefix of the latest block. */
  readonly #path: ByteList = new ByteList();
  readonly #record: ByteList = new ByteList();
  readonly #sortKey: Uint8Array = new Uint8Array(16);
  #blockBytes: number = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#nodes = new Sorter(workspace);
  }

  /** Adds the blocks of the next segment. See `Blocks.summaries`. */
  add(summaries: Int32Array): void {
    const path = this.#path;
    for (let at = 0; at < summaries.length;) {
      const shared = summaries[at++];
      const depth = summaries[at++];
      const count = summaries[at++];
      const span = summaries[at++];
      const isNode = summaries[at++];
      if (depth === NO_NEIGHBOUR) continue;
      this.#closeBelow(shared);
      path.length = Math.max(shared, 0);
      while (path.length < Math.max(depth, shared + 1)) path.push(summaries[at++]);
      if (depth > shared) this.#open.push(openNode(depth));
      const target = 4 * this.#blockBytes + IN_BLOCKS + isNode * IS_NODE;
      this.#attach(this.#open.at(-1)!, count, span, target);
      this.#blockBytes += span;
    }
  }

  /** The parts of the index, which has the nodes with the most below them first. */
  *finish(): Work<Stored[]> {
    this.#closeBelow(NO_NEIGHBOUR);
    const cursor = yield* this.#nodes.finish();
    // It is written from its end, since a reference is a distance forwards.
    const fromEnd = new Float64Array(this.#nodes.size);
    const parts: Stored[] = [];
    for (let length = 0, more = cursor.next(); more;) {
      const nodes: Uint8Array[] = [];
      for (const start = length; more && length - start < PART_BYTES; more = cursor.next()) {
        const node = writeNode(cursor.payload.subarray(cursor.start, cursor.end), length, fromEnd);
        nodes.push(node);
        fromEnd[viewOf(cursor.key).getFloat64(8)] = length += node.length;
      }
      const part = new ByteList();
      for (const node of nodes.reverse()) part.append(node, 0, node.length);
      parts.push(this.#workspace.scratch.put(part.view()));
      yield;
    }
    return parts.reverse();
  }

  /** Closes the nodes deeper than this, and leaves one open at this depth. */
  #closeBelow(depth: number): void {
    const open = this.#open;
    while (open.length > 0 && open[open.length - 1].depth > depth) {
      let node = open.pop()!;
      if ((open.at(-1)?.depth ?? NO_NEIGHBOUR) < depth) open.push(openNode(depth));
      const parent = open.at(-1);
      const labelStart = parent ? parent.depth + (parent.children.length > 0 ? 1 : 0) : 0;
      // A label that is too long becomes a chain of nodes with one child each.
      while (node.depth - labelStart > MAX_LABEL_BYTES) {
        const link = openNode(node.depth - MAX_LABEL_BYTES);
        this.#attach(link, node.count, node.span, this.#close(node, link.depth));
        node = link;
      }
      const target = this.#close(node, labelStart);
      if (parent) this.#attach(parent, node.count, node.span, target);
    }
  }

  #attach(parent: OpenNode, count: number, span: number, target: number): void {
    const separator = parent.children.length > 0 ? this.#path.items[parent.depth] : 0;
    parent.children.push(separator, parent.count, target);
    parent.count += count;
    parent.span += span;
  }

  /** Puts a node aside as varints: its label's length, its label, and its children's fields. */
  #close({ depth, span, children }: OpenNode, labelStart: number): number {
    const number = this.#nodes.size;
    const record = this.#record;
    record.length = 0;
    record.appendVarint(depth - labelStart);
    for (let at = labelStart; at < depth; at++) record.appendVarint(this.#path.items[at]);
    for (const field of children) record.appendVarint(field);
    // The bytes of floats that are not negative sort as their numbers do.
    const key = this.#sortKey;
    viewOf(key).setFloat64(0, span);
    viewOf(key).setFloat64(8, number);
    this.#nodes.addBytes(key, 0, key.length, BLOB, record.items, 0, record.length);
    return 4 * number + IS_NODE;
  }
}

function openNode(depth: number): OpenNode {
  return { depth, count: 0, span: 0, children: [] };
}

/**
 * Writes a node that `after` bytes of the index follow. A target in the blocks is a reference
 * already. One in the index has a node's number, whose distance from the end is known by now.
 */
function writeNode(record: Uint8Array, after: number, fromEnd: Float64Array): Uint8Array {
  const fields = readVarints(record);
  const label = fields.slice(1, 1 + fields[0]);
  const separators: number[] = [];
  const counts: number[] = [];
  const references: number[] = [];
  for (let at = 1 + label.length; at < fields.length; at += 3) {
    const target = fields[at + 2];
    const isBlock = target % 4 >= IN_BLOCKS;
    separators.push(fields[at]);
    counts.push(fields[at + 1]);
    references.push(isBlock ? target : 4 * (after - fromEnd[(target - IS_NODE) / 4]) + IS_NODE);
  }
  const head = {
    isUpper: true,
    firstIsNode: false,
    referenceBits: widthOf(Math.max(...references)),
    countBits: widthOf(counts.at(-1)!),
    separators: separators.length - 1,
    labelLength: label.length,
  };
  const out = new Sink(nodeBytes(head));
  out.write(nodeWord(head), 8 * WORD_BYTES);
  for (const byte of label.concat(separators.slice(1))) out.write(byte, 8);
  references.forEach((reference, child) => {
    if (child > 0) out.write(counts[child], head.countBits);
    out.write(reference, head.referenceBits);
  });
  return out.bytes;
}

function readVarints(bytes: Uint8Array): number[] {
  const numbers: number[] = [];
  const reader = new ByteReader(bytes);
  while (reader.at < bytes.length) numbers.push(reader.varint());
  return numbers;
}
