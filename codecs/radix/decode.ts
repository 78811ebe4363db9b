import type { BitReader } from "../../bitstream/bit_reader.ts";
import { fault, openFile, utf8 } from "../container.ts";
import { Budget, type CodecDecodeOptions } from "../limits.ts";
import { FORMAT, MAGIC, SPACE } from "./format.ts";

/**
 * Restores the data of a radix word tree.
 *
 * @example
 * ```ts
 * import { decodeRadix, encodeRadix } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const data = new TextEncoder().encode(" carton car  carts cart ");
 * assertEquals(decodeRadix(encodeRadix(data)), data);
 * ```
 */
export function decodeRadix(
  file: Uint8Array,
  options: CodecDecodeOptions = {},
): Uint8Array<ArrayBuffer> {
  const { pieces, walk } = openTree(file, options);
  // First the length of each piece, then where it starts.
  const starts = new Uint32Array(pieces);
  walk((position, _, length) => starts[position] = length);
  let end = 0;
  for (let i = 0; i < pieces; i++) {
    const length = starts[i];
    starts[i] = end;
    end += length + 1;
  }
  const data = new Uint8Array(end - 1).fill(SPACE);
  walk((position, word, length) => {
    for (let i = 0; i < length; i++) data[starts[position] + i] = word[i];
  });
  return data;
}

/**
 * The rising positions of a word in a radix word tree, found without restoring the text. Positions
 * count the pieces between spaces from 0, empty ones included.
 *
 * @example
 * ```ts
 * import { encodeRadix, findRadixWord } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encodeRadix(new TextEncoder().encode("to be or not to be"));
 * assertEquals(findRadixWord(file, "be"), [1, 5]);
 * assertEquals(findRadixWord(file, "b"), []);
 * ```
 */
export function findRadixWord(
  file: Uint8Array,
  word: string | Uint8Array,
  options: CodecDecodeOptions = {},
): number[] {
  const wanted = utf8(word);
  const found: number[] = [];
  openTree(file, options).walk((position, bytes, length) => {
    if (length === wanted.length && wanted.every((byte, i) => byte === bytes[i])) {
      found.push(position);
    }
  });
  return found.sort((a, b) => a - b);
}

/** Sees one occurrence of a word, which is the first `length` bytes of a reused buffer. */
type Visitor = (position: number, word: Uint8Array, length: number) => void;

function openTree(
  file: Uint8Array,
  options: CodecDecodeOptions,
): { pieces: number; walk: (visit: Visitor) => void } {
  const budget = new Budget(FORMAT, options);
  const reader = openFile(FORMAT, file, MAGIC);
  const pieces = readCount(reader, "the number of pieces", 1);
  budget.checkOutput(pieces - 1);
  const treeStart = reader.position;

  function walk(visit: Visitor): void {
    reader.seek(treeStart);
    const word = new Uint8Array(file.length);
    const taken = new Uint8Array(pieces);
    let output = pieces - 1;
    // Every node adds its whole word to the output, so the cap also bounds the depth.
    const path = [{ length: 0, children: readCount(reader, "a number of children", 0) }];
    while (path.length > 0) {
      const parent = path[path.length - 1];
      if (parent.children-- === 0) {
        path.pop();
        continue;
      }
      const label = reader.readBytes(readCount(reader, "a label's length", 1));
      if (label.includes(SPACE)) fault(FORMAT, "a label has a space in it");
      word.set(label, parent.length);
      const length = parent.length + label.length;
      const count = readCount(reader, "a word's number of positions", 1);
      for (let i = 0, position = 0; i < count; i++) {
        position += readCount(reader, "a position", 0);
        if (position >= pieces) fault(FORMAT, `position ${position} is not below ${pieces}`);
        if (taken[position]++ > 0) fault(FORMAT, `position ${position} is used twice`);
        budget.checkOutput(output += length);
        visit(position, word, length);
      }
      path.push({ length, children: readCount(reader, "a number of children", 0) });
    }
    if (reader.remaining > 0) fault(FORMAT, `${reader.remaining / 8} bytes follow the tree`);
  }

  return { pieces, walk };
}

/** A varint in its shortest form, below 2^32. */
function readCount(reader: BitReader, name: string, least: number): number {
  const start = reader.position;
  const value = Number(reader.readVarint());
  if (value < least || value >= 2 ** 32) fault(FORMAT, `${name} is ${value}`);
  const groups = (reader.position - start) / 8;
  if (groups > 5 || groups > 1 && value >>> 7 * (groups - 1) === 0) {
    fault(FORMAT, `${name} is not in its shortest form`);
  }
  return value;
}
