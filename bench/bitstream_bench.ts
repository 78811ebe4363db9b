// Each group moves the same 4,096 values. DataView does it at byte boundaries, with no range check
// on the values, so it is the floor and not a like-for-like rival.

import { crc32 as zlibCrc32 } from "node:zlib";
import { BitReader, BitWriter, crc32, readBitsAt, readVarintAt } from "../bitstream/mod.ts";
import { Random } from "../tests/support/random.ts";

const COUNT = 4096;
const WIDTH = 13;

const random = new Random(1);
const values = Uint16Array.from({ length: COUNT }, () => random.below(2 ** WIDTH));
const total = values.reduce((sum, value) => sum + value, 0);

/** Times a read, and checks its result so that it cannot be optimised away. */
function benchRead(name: string, sum: () => number, baseline: boolean = false): void {
  Deno.bench(name, { group: "read", baseline }, () => {
    if (sum() !== total) throw new Error(`Cannot time ${name}: it read the wrong values`);
  });
}

function writeWords(): DataView {
  const view = new DataView(new ArrayBuffer(COUNT * 2));
  for (let i = 0; i < COUNT; i++) view.setUint16(i * 2, values[i]);
  return view;
}

function writeFields(order: "msb" | "lsb"): Uint8Array {
  const writer = new BitWriter({ order, capacity: COUNT * 2 });
  for (let i = 0; i < COUNT; i++) writer.writeBits(values[i], WIDTH);
  return writer.toBytes();
}

function writeVarints(): Uint8Array {
  const writer = new BitWriter({ capacity: COUNT * 2 });
  for (let i = 0; i < COUNT; i++) writer.writeVarint(values[i]);
  return writer.toBytes();
}

Deno.bench("DataView.setUint16", { group: "write", baseline: true }, () => void writeWords());
Deno.bench("writeBits, msb", { group: "write" }, () => void writeFields("msb"));
Deno.bench("writeBits, lsb", { group: "write" }, () => void writeFields("lsb"));
Deno.bench("writeVarint", { group: "write" }, () => void writeVarints());

const words = writeWords();
const fields = { msb: writeFields("msb"), lsb: writeFields("lsb") };
const varints = writeVarints();

benchRead("DataView.getUint16", () => {
  let sum = 0;
  for (let i = 0; i < COUNT; i++) sum += words.getUint16(i * 2);
  return sum;
}, true);

for (const order of ["msb", "lsb"] as const) {
  benchRead(`readBits, ${order}`, () => {
    const reader = new BitReader(fields[order], { order });
    let sum = 0;
    for (let i = 0; i < COUNT; i++) sum += reader.readBits(WIDTH);
    return sum;
  });
}

benchRead("readBitsAt", () => {
  let sum = 0;
  for (let i = 0; i < COUNT; i++) sum += readBitsAt(fields.msb, i * WIDTH, WIDTH);
  return sum;
});

benchRead("readVarintAt", () => {
  let sum = 0;
  for (let i = 0, offset = 0; i < COUNT; i++) {
    const { value, end } = readVarintAt(varints, offset);
    sum += value as number;
    offset = end;
  }
  return sum;
});

const block = random.bytes(2 ** 20);
Deno.bench("zlib.crc32, 1 MiB", { group: "crc", baseline: true }, () => void zlibCrc32(block));
Deno.bench("crc32, 1 MiB", { group: "crc" }, () => void crc32(block));
