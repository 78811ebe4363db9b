import { Sink } from "../../../core/dense/encode/sink.ts";
import { IN_BLOCKS, IS_NODE, WORD_BYTES } from "../../../core/dense/layout.ts";
import { nodeWord } from "../../../core/dense/node.ts";
import { join } from "./bytes.ts";

/** A node as it is stored. Child 0 has no separator and no count. */
export interface NodeFields {
  isUpper?: boolean;
  label?: number[];
  separators?: number[];
  /** For each later child, how many of the node's keys come before it. */
  counts?: number[];
  references: number[];
  /** The width of every count and reference. */
  width?: number;
}

/** A node with its children, from which its counts and references are worked out. */
export interface NodeDraft extends Omit<NodeFields, "counts" | "references"> {
  children: Subtree[];
  /** Changes the fields just before they are written. */
  alter?: (fields: NodeFields) => NodeFields;
}

export type Subtree = NodeDraft | { coded: Uint8Array; count: number };

export function nodeBytes(fields: NodeFields): Uint8Array {
  const { isUpper = false, label = [], separators = [], counts = [], width = 24 } = fields;
  const [first, ...references] = fields.references;
  const word = nodeWord({
    isUpper,
    firstIsNode: !isUpper && (first & IS_NODE) !== 0,
    referenceBits: width,
    countBits: width,
    separators: separators.length,
    labelLength: label.length,
  });
  const numbers = [...isUpper ? [first] : [], ...references.flatMap((at, i) => [counts[i], at])];
  const out = new Sink(
    WORD_BYTES + label.length + separators.length + Math.ceil(numbers.length * width / 8),
  );
  out.write(word, 8 * WORD_BYTES);
  for (const byte of [...label, ...separators]) out.write(byte, 8);
  for (const number of numbers) out.write(number % 2 ** width, width);
  return out.bytes;
}

/** The reference of an upper node to a node or bucket at an offset among the blocks. */
export function toBlock(offset: number, isNode: boolean = false): number {
  return 4 * offset + IN_BLOCKS + Number(isNode);
}

/** The reference of an upper node to the one that starts so many bytes after its own end. */
export function toUpper(distance: number): number {
  return 4 * distance + IS_NODE;
}

function countOf(subtree: Subtree): number {
  if (!("children" in subtree)) return subtree.count;
  return subtree.children.reduce((sum, child) => sum + countOf(child), 0);
}

/** Lays a trie out, each node before its children. Neither section has its padding yet. */
export function layOut(root: NodeDraft): { index: Uint8Array; blocks: Uint8Array } {
  const blocks: Uint8Array[] = [];
  let blockBytes = 0;

  /** Gives a subtree's bytes: those in the index if it is upper, else all of them. */
  function write(subtree: Subtree): Uint8Array {
    if (!("children" in subtree)) return subtree.coded;
    const below: Uint8Array[] = [];
    const counts: number[] = [];
    let passed = 0;
    const references = subtree.children.map((child) => {
      counts.push((counts.at(-1) ?? 0) + countOf(child));
      const isNode = "children" in child;
      const bytes = write(child);
      if (subtree.isUpper && !(isNode && child.isUpper)) {
        blocks.push(bytes);
        return toBlock((blockBytes += bytes.length) - bytes.length, isNode);
      }
      below.push(bytes);
      const distance = (passed += bytes.length) - bytes.length;
      return subtree.isUpper ? toUpper(distance) : 2 * distance + Number(isNode);
    });
    const fields = { ...subtree, counts, references };
    return join(nodeBytes(subtree.alter?.(fields) ?? fields), ...below);
  }

  const bytes = write(root);
  return root.isUpper
    ? { index: bytes, blocks: join(...blocks) }
    : { index: join(), blocks: bytes };
}
