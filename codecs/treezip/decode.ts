import type { BitReader } from "../../bitstream/bit_reader.ts";
import { fault, openFile } from "../container.ts";
import { Budget, type CodecDecodeOptions } from "../limits.ts";
import { featureAt, FORMAT, MAGIC, RESERVED_BYTES, VERSION, widthFor, without } from "./format.ts";

/**
 * The nodes that may be visited for each byte of the cap. At the default cap that is just what the
 * encoder's largest input can need: 2^19 bits that each pass 32 branches and a leaf.
 */
const VISITS_PER_BYTE = 33 / 32;
const USUAL_FEATURES = 32;

/** A branch takes three slots: its feature and two children. A leaf is the negative `~value`. */
const SLOTS = 3;

/**
 * Restores the data of a TreeZip file.
 *
 * @example
 * ```ts
 * import { decodeTreezip, encodeTreezip } from "@trp/triepack/codecs";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const file = encodeTreezip(new Uint8Array(1000));
 * assertEquals(decodeTreezip(file).length, 1000);
 * assertThrows(() => decodeTreezip(file, { maxBytes: 999 }), Error, "cap of 999 bytes");
 * ```
 */
export function decodeTreezip(
  file: Uint8Array,
  options: CodecDecodeOptions = {},
): Uint8Array<ArrayBuffer> {
  const budget = new Budget(FORMAT, options);
  const reader = openFile(FORMAT, file, MAGIC);
  const length = Number(reader.readBigUint64());
  const version = reader.readUint16();
  if (version !== VERSION) fault(FORMAT, `version is ${version}, expected ${VERSION}`, "VERSION");
  const addressBits = reader.readUint8();
  const historyBits = reader.readUint8();
  reader.skip(RESERVED_BYTES * 8);
  budget.checkOutput(length);
  const history = Array.from({ length: historyBits }, () => reader.readBits(1));
  const { root, tree } = readTree(reader, addressBits + historyBits, budget);

  const data = new Uint8Array(length);
  history.slice(0, length * 8).forEach((bit, i) => data[i >> 3] |= bit << (i & 7));
  let visits = budget.scale * VISITS_PER_BYTE;
  for (let i = historyBits; i < length * 8; i++) {
    let node = root;
    for (; node >= 0; visits--) node = tree[node + 1 + featureAt(data, i, tree[node], addressBits)];
    if (--visits < 0) budget.overworked();
    data[i >> 3] |= ~node << (i & 7);
  }
  return data;
}

function readTree(
  reader: BitReader,
  features: number,
  budget: Budget,
): { root: number; tree: Int32Array } {
  const unused = Array.from({ length: features }, (_, feature) => feature);
  // A branch costs as much as a walk through its features, and takes at least a bit of the file.
  const most = Math.floor(budget.scale * VISITS_PER_BYTE / Math.max(features, USUAL_FEATURES));
  const tree = new Int32Array(SLOTS * Math.min(most, reader.remaining));
  let size = 0;

  /** Each level uses up a feature, so at most 510 calls nest. */
  function readNode(sibling: number = 0): number {
    if (reader.readBits(1) === 0) return sibling < 0 ? sibling ^ 1 : ~reader.readBits(1);
    const index = reader.readBits(widthFor(unused.length));
    if (index >= unused.length) {
      fault(FORMAT, `a branch asks for feature ${index + 1} of ${unused.length} left`);
    }
    if (size === tree.length) budget.overworked();
    const node = size;
    size += SLOTS;
    tree[node] = unused[index];
    without(unused, index, () => {
      tree[node + 1] = readNode();
      tree[node + 2] = readNode(tree[node + 1]);
    });
    return node;
  }

  return { root: readNode(), tree };
}
