import { checkBytes, startFile } from "../container.ts";
import { checkSize, MIB } from "../limits.ts";
import { FORMAT, MAGIC, SPACE } from "./format.ts";

const MAX_INPUT = 4 * MIB;

interface Node {
  /** Where the word first occurs in the input, and its length. */
  start: number;
  length: number;
  /** The length of the parent's word; the rest is the label. */
  inherited: number;
  positions: number[];
  children: Node[];
}

/**
 * Cuts data at every space and stores its words in a prefix tree, each with the places where it
 * occurs. The input may have 4 MiB.
 *
 * @example
 * ```ts
 * import { encodeRadix } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const data = new TextEncoder().encode("antidisestablishment ".repeat(100));
 * assertEquals([data.length, encodeRadix(data).length], [2100, 129]);
 * ```
 */
export function encodeRadix(data: Uint8Array): Uint8Array<ArrayBuffer> {
  checkSize(FORMAT, "the input", checkBytes(data).length, MAX_INPUT);
  const { nodes, pieces } = collectWords(data);
  const roots = link(nodes);

  const writer = startFile(MAGIC);
  const stack: Node[] = [];
  const pushChildren = (children: Node[]): void => {
    writer.writeVarint(children.length);
    // Shortest first, then in input order: the stack reverses them.
    children.sort((a, b) => b.length - a.length || b.start - a.start);
    for (const child of children) stack.push(child);
  };
  writer.writeVarint(pieces);
  pushChildren(roots);
  while (stack.length > 0) {
    const { start, length, inherited, positions, children } = stack.pop()!;
    writer.writeVarint(length - inherited);
    writer.writeBytes(data.subarray(start + inherited, start + length));
    writer.writeVarint(positions.length);
    positions.forEach((place, i) => writer.writeVarint(i === 0 ? place : place - positions[i - 1]));
    pushChildren(children);
  }
  return writer.toBytes();
}

function collectWords(data: Uint8Array): { nodes: Map<string, Node>; pieces: number } {
  // This decoder gives each byte a character of its own, so offsets and prefixes carry over.
  const text = new TextDecoder("latin1").decode(data);
  const nodes = new Map<string, Node>();
  let pieces = 0;
  for (let start = 0, end = 0; start <= data.length; start = ++end, pieces++) {
    while (end < data.length && data[end] !== SPACE) end++;
    if (end === start) continue;
    const word = text.slice(start, end);
    const node = nodes.get(word);
    if (node) node.positions.push(pieces);
    else {
      const length = end - start;
      nodes.set(word, { start, length, inherited: 0, positions: [pieces], children: [] });
    }
  }
  return { nodes, pieces };
}

/**
 * The format adds words shortest first and never splits a label, so a word's parent is the longest
 * other word that begins it. Sorted order finds that without searching among siblings.
 */
function link(nodes: Map<string, Node>): Node[] {
  const roots: Node[] = [];
  const path: string[] = [];
  for (const word of [...nodes.keys()].sort()) {
    while (path.length > 0 && !word.startsWith(path.at(-1)!)) path.pop();
    const node = nodes.get(word)!;
    const parent = nodes.get(path.at(-1) ?? "");
    node.inherited = parent?.length ?? 0;
    (parent?.children ?? roots).push(node);
    path.push(word);
  }
  return roots;
}
