import { BitWriter } from "../../bitstream/bit_writer.ts";
import { crc32 } from "../../bitstream/crc32.ts";
import { TriePackError } from "../../bitstream/error.ts";
import type { EncodedFile, FileWriter } from "../write/encoded_file.ts";
import { IntList } from "../write/lists.ts";
import { eachSlice, type Progress, type Report, stage } from "../write/progress.ts";
import { SortedEntries } from "../write/sorted_entries.ts";
import type { ValueList } from "../write/value_list.ts";
import type { Work } from "../write/work.ts";
import { viewOf } from "../bytes.ts";
import { CLASSIC_MAJOR, MAGIC } from "../signature.ts";
import { BOOL, NULL, STRING } from "../tags.ts";
import {
  BPS_BITS,
  BRANCH,
  CONTROL_COUNT,
  CRC_BYTES,
  END,
  END_VAL,
  HAS_VALUES,
  HEADER_BYTES,
  SKIP,
  TAG_BITS,
} from "./layout.ts";

const MAX_KEY_ALPHABET = 255 - CONTROL_COUNT;
const MAX_DATA_BITS = 2 ** 32 - 1;

/** With the control codes, even an alphabet of one byte has codes of this many bits. */
const LEAST_BPS = 3;

/** In a plan, the length given to a last child, which has no SKIP. */
const LAST_CHILD = 0;
/** In a plan, the depth that ends the list of a key's branches. */
const NO_MORE_BRANCHES = -1;

interface Alphabet {
  readonly bytes: number[];
  readonly bps: number;
  /** The code for each meaning. */
  readonly codes: Uint8Array;
}

/** Gathers entries in memory, since a classic file is planned from its last key to its first. */
export class ClassicWriter implements FileWriter {
  readonly #entries: SortedEntries = new SortedEntries();

  constructor(private readonly report: Report) {}

  add(
    key: Uint8Array,
    keyLength: number,
    known: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void {
    const entries = this.#entries;
    const { suffixes, values, count } = entries;
    // No file is smaller than this, so input that cannot fit is refused before it fills the memory.
    const payloadBytes = Math.max(0, values.payloads.length + end - start - count - 1);
    checkSize((suffixes.length + count) * LEAST_BPS + payloadBytes * 8);
    entries.addKey(key, 0, keyLength, known);
    values.addBytes(tag, payload, start, end);
  }

  *finish(): Work<EncodedFile> {
    const entries = this.#entries;
    const total = entries.suffixes.length + entries.values.payloads.length;
    yield;
    const bytes = encodeClassic(entries, (done) => this.report("writing", done * total, total));
    return { length: bytes.length, keys: entries.count, chunks: () => [bytes] };
  }
}

/** Writes the bytes that deftio/triepack writes for these entries. */
export function encodeClassic(entries: SortedEntries, progress: Progress): Uint8Array<ArrayBuffer> {
  const alphabet = chooseAlphabet(entries.suffixes.view());
  const { plan, trieBits } = planTrie(entries, alphabet.bps, stage(progress, 0, 0.3));
  const { values } = entries;
  // This refuses early, so it must not count too much: a bool's payload is a byte only in memory.
  checkSize(trieBits + (values.payloads.length - entries.count) * 8);

  const capacity = Math.ceil(trieBits / 8) + values.payloads.length + entries.count;
  const out = new BitWriter({ capacity });
  out.writeBytes(new Uint8Array(HEADER_BYTES));
  const position = (): number => out.bitLength - HEADER_BYTES * 8;
  writeAlphabet(out, alphabet);
  const trieStart = position();
  writeTrie(out, entries, alphabet, plan, stage(progress, 0.3, 0.8));
  const trieEnd = position();
  if (values.hasValues) writeValues(out, values, stage(progress, 0.8, 1));
  const dataEnd = position();
  checkSize(dataEnd);
  out.align();
  out.writeBytes(new Uint8Array(CRC_BYTES));

  const file = out.toBytes();
  const view = viewOf(file);
  file.set([...MAGIC, CLASSIC_MAJOR, 0, 0, values.hasValues ? HAS_VALUES : 0]);
  [entries.count, trieStart, trieEnd, 0, dataEnd].forEach((n, i) => view.setUint32(8 + 4 * i, n));
  view.setUint32(file.length - CRC_BYTES, crc32(file.subarray(0, -CRC_BYTES)));
  return file;
}

function refuse(state: string): never {
  throw new TriePackError(
    "LIMIT",
    `Cannot encode in the classic format: ${state}; the dense format has no such limit`,
  );
}

function checkSize(bits: number): void {
  if (bits > MAX_DATA_BITS) refuse("the data takes more than 512 MiB");
}

function chooseAlphabet(keyBytes: Uint8Array): Alphabet {
  const codes = new Uint8Array(END + CONTROL_COUNT);
  for (let i = 0; i < keyBytes.length; i++) codes[keyBytes[i]] = 1;
  const bytes = [...codes.keys()].filter((byte) => codes[byte]);
  if (bytes.length > MAX_KEY_ALPHABET) {
    refuse(`the keys use ${bytes.length} distinct bytes, and it allows ${MAX_KEY_ALPHABET}`);
  }
  for (let i = 0; i < CONTROL_COUNT; i++) codes[END + i] = i;
  bytes.forEach((byte, i) => codes[byte] = CONTROL_COUNT + i);
  return { bytes, codes, bps: 32 - Math.clz32(bytes.length + CONTROL_COUNT - 1) };
}

function writeAlphabet(out: BitWriter, { bytes, bps }: Alphabet): void {
  out.writeBits(bps, BPS_BITS);
  out.writeBits(bytes.length + CONTROL_COUNT, 8);
  for (let i = 0; i < CONTROL_COUNT; i++) out.writeBits(i, bps);
  for (const byte of bytes) out.writeVarint(byte);
}

function varintBits(value: number): number {
  return Math.ceil((32 - Math.clz32(value | 1)) / 7) * 8;
}

/**
 * Sizes every subtree once, going from the last key to the first, so that each child is complete
 * before the SKIP in front of it is counted. The result is a stack that `writeTrie` pops. For each
 * key it gives the length of the child that the key begins; then, for each branch that the key is
 * the first to pass, its depth, its number of children and the length of its first child.
 */
function planTrie(
  entries: SortedEntries,
  bps: number,
  progress: Progress,
): { plan: IntList; trieBits: number } {
  const plan = new IntList();
  // The branches whose first key is still to come: depth, children and bits so far.
  const open: number[] = [];
  const withSkip = (bits: number): number => bps + varintBits(bits) + bits;
  let bits = 0;
  eachSlice(entries.count, progress, (from, to) => {
    for (let i = entries.count - 1 - from; i >= entries.count - to; i--) {
      const shared = i === 0 ? -1 : entries.shared.items[i];
      const length = entries.keyLength(i);
      let depth = length;
      bits = entries.values.tags.items[i] === NULL ? bps : bps + varintBits(i);
      plan.push(NO_MORE_BRANCHES);
      while (open.length > 0 && open[open.length - 3] > shared) {
        const laterBits = open.pop()!;
        let children = open.pop()!;
        const branchDepth = open.pop()!;
        if (branchDepth < length) {
          bits += (depth - branchDepth) * bps;
          plan.push(bits);
          bits = withSkip(bits);
          children++;
        }
        plan.push(children);
        plan.push(branchDepth);
        bits += bps + varintBits(children) + laterBits;
        depth = branchDepth;
      }
      bits += (depth - Math.max(shared, 0)) * bps;
      checkSize(bits);
      if (open.length > 0 && open[open.length - 3] === shared) {
        plan.push(bits);
        open[open.length - 2]++;
        open[open.length - 1] += withSkip(bits);
      } else {
        plan.push(LAST_CHILD);
        open.push(shared, 1, bits);
      }
    }
  });
  return { plan, trieBits: bits };
}

function writeTrie(
  out: BitWriter,
  entries: SortedEntries,
  { bps, codes }: Alphabet,
  plan: IntList,
  progress: Progress,
): void {
  const suffixes = entries.suffixes.items;
  const writeControl = (control: number, number: number): void => {
    out.writeBits(codes[control], bps);
    out.writeVarint(number >>> 0);
  };
  eachSlice(entries.count, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      const childBits = plan.pop();
      if (childBits !== LAST_CHILD) writeControl(SKIP, childBits);
      let branchDepth = plan.pop();
      let depth = entries.shared.items[i];
      for (let at = entries.bounds.items[i]; at < entries.bounds.items[i + 1]; at++, depth++) {
        if (depth === branchDepth) {
          writeControl(BRANCH, plan.pop());
          writeControl(SKIP, plan.pop());
          branchDepth = plan.pop();
        }
        out.writeBits(codes[suffixes[at]], bps);
      }
      if (entries.values.tags.items[i] === NULL) out.writeBits(codes[END], bps);
      else writeControl(END_VAL, i);
      if (depth === branchDepth) {
        writeControl(BRANCH, plan.pop());
        plan.pop();
      }
    }
  });
}

function writeValues(out: BitWriter, values: ValueList, progress: Progress): void {
  const payloads = values.payloads.items;
  eachSlice(values.tags.length, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      const tag = values.tags.items[i];
      const start = values.bounds.items[i];
      const end = values.bounds.items[i + 1];
      out.writeBits(tag, TAG_BITS);
      if (tag >= STRING) {
        out.writeVarint(end - start);
        out.align();
        out.writeBytes(payloads.subarray(start, end));
      } else {
        for (let at = start; at < end; at++) out.writeBits(payloads[at], tag === BOOL ? 1 : 8);
      }
    }
  });
}
