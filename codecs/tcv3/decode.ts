import { fault, openFile } from "../container.ts";
import { Budget, type CodecDecodeOptions } from "../limits.ts";
import {
  entrySize,
  FORMAT,
  GROUP,
  MAGIC,
  MAX_DICTIONARY,
  type Tcv3Entry,
  VALUES,
} from "./format.ts";

/**
 * The entries of a TCV3 file. Their labels are views into it. Each counts against `maxBytes` as its
 * label, a byte a trit, and 64 more.
 *
 * @example
 * ```ts
 * import { decodeTcv3, encodeTcv3 } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const [entry] = decodeTcv3(encodeTcv3([{ label: "a", trits: [1, 0, -1] }]));
 * assertEquals(entry, { label: Uint8Array.of(0x61), trits: Int8Array.of(1, 0, -1) });
 * ```
 */
export function decodeTcv3(file: Uint8Array, options: CodecDecodeOptions = {}): Tcv3Entry[] {
  const budget = new Budget(FORMAT, options);
  const reader = openFile(FORMAT, file, MAGIC);
  const size = reader.readUint8();
  if (size > MAX_DICTIONARY) {
    fault(FORMAT, `its dictionary has ${size} values, expected at most ${MAX_DICTIONARY}`);
  }
  const dictionary = reader.readBytes(size);
  dictionary.forEach(checkValue);

  const entries: Tcv3Entry[] = [];
  for (let left = reader.readUint32(), output = 0; left > 0; left--) {
    const tritCount = reader.readUint32();
    const codes = reader.readBytes(reader.readUint16());
    const label = reader.readBytes(reader.readUint8());
    if (tritCount > codes.length * GROUP) mismatch(tritCount);
    budget.checkOutput(output += entrySize(label.length, tritCount));
    entries.push({ label, trits: unpack(codes, dictionary, tritCount) });
  }
  return entries;
}

function unpack(codes: Uint8Array, dictionary: Uint8Array, tritCount: number): Int8Array {
  const trits = new Int8Array(tritCount);
  const escape = dictionary.length;
  let filled = 0;
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    if (code > escape) fault(FORMAT, `code ${code} is above the escape, ${escape}`);
    if (code === escape && ++at === codes.length) fault(FORMAT, "a vector ends with an escape");
    if (filled === tritCount) mismatch(tritCount);
    let value = code === escape ? checkValue(codes[at]) : dictionary[code];
    for (const end = Math.min(filled + GROUP, tritCount); filled < end; value = value / 3 | 0) {
      trits[filled++] = value % 3 - 1;
    }
  }
  if (filled < tritCount) mismatch(tritCount);
  return trits;
}

function checkValue(value: number): number {
  return value < VALUES ? value : fault(FORMAT, `packed value ${value} is above ${VALUES - 1}`);
}

function mismatch(tritCount: number): never {
  fault(
    FORMAT,
    `a vector of ${tritCount} trits does not have ${Math.ceil(tritCount / GROUP)} values`,
  );
}
