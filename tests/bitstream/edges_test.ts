import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  type BitOrder,
  BitReader,
  BitWriter,
  readBitsAt,
  readSignedBitsAt,
  readVarintAt,
  TriePackError,
} from "../../bitstream/mod.ts";
import { ORDERS } from "./model.ts";

const codeOf = (action: () => unknown) => assertThrows(action, TriePackError).code;

Deno.test("reading past the end is TRUNCATED and leaves the position alone", () => {
  const reads: ((reader: BitReader) => unknown)[] = [
    (reader) => reader.readBigBits(33),
    (reader) => reader.readFloat64(),
    (reader) => reader.readBytes(5),
    (reader) => reader.readBytes(2 ** 50),
    (reader) => reader.readVarint(),
    (reader) => reader.skip(33),
    (reader) => reader.seek(41),
    (reader) => new BitWriter().copyBits(reader, 33),
  ];
  for (const order of ORDERS) {
    const reader = new BitReader(new Uint8Array(5).fill(0xf0), { order });
    reader.seek(8);
    for (const read of reads) {
      assertEquals([codeOf(() => read(reader)), reader.position], ["TRUNCATED", 8]);
    }
    reader.seek(16);
    assertEquals(codeOf(() => reader.readBits(25)), "TRUNCATED");
    assertEquals([codeOf(() => reader.readCodePoint()), reader.remaining], ["TRUNCATED", 24]);
  }
});

Deno.test("a stateless reader stops at the end of a view, not of its buffer", () => {
  const bytes = new Uint8Array(16).fill(0x80).subarray(0, 2);
  assertEquals(codeOf(() => readBitsAt(bytes, 9, 8)), "TRUNCATED");
  assertEquals(codeOf(() => readSignedBitsAt(bytes, 2 ** 32, 1)), "TRUNCATED");
  assertEquals(codeOf(() => readVarintAt(bytes, 0)), "TRUNCATED");
});

Deno.test("a varint may be padded to ten groups but not pass 64 bits", () => {
  const read = (group: number, ...tail: number[]) =>
    readVarintAt(Uint8Array.of(...Array(9).fill(group), ...tail), 0);
  assertEquals(read(0x80, 0), { value: 0, end: 80 });
  assertEquals(read(0xff, 1).value, 2n ** 64n - 1n);
  assertEquals(codeOf(() => read(0xff, 2)), "CORRUPT");
  assertEquals(codeOf(() => read(0x80, 0x80, 0)), "CORRUPT");
});

Deno.test("ill-formed UTF-8 is INVALID_UTF8 and leaves the position alone", () => {
  const cases = ["80", "ff", "f8", "c080", "c341", "e09fbf", "eda080", "f08fbfbf", "f4908080"];
  for (const hex of cases) {
    const reader = new BitReader(Uint8Array.fromHex(hex));
    assertEquals([codeOf(() => reader.readCodePoint()), reader.position], ["INVALID_UTF8", 0], hex);
  }
});

Deno.test("a value that does not fit is refused and nothing is written", () => {
  const writer = new BitWriter();
  const writes = [
    ...[8, -1, 1.5, NaN].map((value) => () => writer.writeBits(value, 3)),
    ...[33, -1, 1.5].map((width) => () => writer.writeBits(0, width)),
    ...[4, -5, 0.5].map((value) => () => writer.writeSignedBits(value, 3)),
    ...[-1n, 2n ** 40n].map((value) => () => writer.writeBigBits(value, 40)),
    ...[-1, 0.5, 2 ** 53, -1n, 2n ** 64n].map((value) => () => writer.writeVarint(value)),
    ...[0.5, 2 ** 53, 2n ** 63n].map((value) => () => writer.writeSignedVarint(value)),
    ...[-1, 0xd800, 0xdfff, 0x110000].map((value) => () => writer.writeCodePoint(value)),
    () => writer.writeBits(2 ** 32, 32),
    () => writer.writeSignedBits(2 ** 31, 32),
    () => writer.writeBigBits(0n, 65),
    () => writer.writeSignedBigBits(2n ** 63n, 64),
  ];
  for (const write of writes) assertThrows(write, RangeError, "Cannot use");
  assertEquals(writer.bitLength, 0);
});

Deno.test("a bad offset, order or input is misuse", () => {
  const bytes = new Uint8Array(8);
  for (const offset of [-1, 0.5, NaN]) {
    assertThrows(() => readBitsAt(bytes, offset, 1), RangeError);
    assertThrows(() => new BitReader(bytes).seek(offset), RangeError);
    assertThrows(() => new BitReader(bytes).skip(offset), RangeError);
  }
  assertThrows(() => new BitWriter({ order: "big" as BitOrder }), RangeError);
  assertThrows(() => new BitReader(bytes.buffer as never), TypeError);
  assertThrows(() => new BitWriter().writeBytes("text" as never), TypeError);
});

Deno.test("aligned bytes are a view, and a writer's bytes are a copy", () => {
  const bytes = Uint8Array.of(1, 2, 3);
  assertStrictEquals(new BitReader(bytes).readBytes(2).buffer, bytes.buffer);
  const writer = new BitWriter();
  writer.writeBits(1, 1);
  const early = writer.toBytes();
  writer.writeBits(1, 1);
  assertEquals([early, writer.toBytes()], [Uint8Array.of(0x80), Uint8Array.of(0xc0)]);
});

Deno.test("fields are read across and past bits 2^31 and 2^32", () => {
  // Pages that are never touched take no memory.
  const bytes = new Uint8Array(2 ** 29 + 16);
  for (const order of ORDERS) {
    const writer = new BitWriter({ order });
    writer.writeBits(0, 3);
    writer.writeBits(0xdeadbeef, 32);
    writer.writeVarint(300);
    writer.align();
    writer.writeUint8(7);
    for (const boundary of [2 ** 31, 2 ** 32]) {
      bytes.set(writer.toBytes(), boundary / 8 - 2);
      const reader = new BitReader(bytes, { order });
      reader.seek(boundary - 13);
      assertEquals([reader.readBits(32), reader.readVarint()], [0xdeadbeef, 300]);
      reader.align();
      assertEquals([reader.readBytes(1), reader.position], [Uint8Array.of(7), boundary + 48]);
      if (order === "lsb") continue;
      assertEquals(readVarintAt(bytes, boundary + 19), { value: 300, end: boundary + 35 });
    }
  }
});

Deno.test("a writer goes on past bit 2^32", () => {
  const writer = new BitWriter({ capacity: 2 ** 29 + 8 });
  const block = new Uint8Array(2 ** 20);
  for (let i = 0; i < 2 ** 9; i++) writer.writeBytes(block);
  writer.writeBits(0x5a5, 11);
  assertEquals(writer.bitLength, 2 ** 32 + 11);
  assertEquals(readBitsAt(writer.toBytes(), 2 ** 32, 11), 0x5a5);
});
