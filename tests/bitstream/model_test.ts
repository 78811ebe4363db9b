import { assertEquals, assertStrictEquals } from "@std/assert";
import {
  BitReader,
  BitWriter,
  readBitsAt,
  readSignedBitsAt,
  readVarintAt,
} from "../../bitstream/mod.ts";
import { Random } from "../support/random.ts";
import { Model, numberIfSafe, ORDERS, randomField } from "./model.ts";

/** Writes one random item to a writer and to the model, and returns the check for reading it. */
type Step = (random: Random, writer: BitWriter, model: Model) => (reader: BitReader) => void;

const STEPS: Step[] = [
  (random, writer, model) => {
    const width = random.below(33);
    const value = Number(randomField(random, width));
    writer.writeBits(value, width);
    model.field(value, width);
    return (reader) =>
      assertEquals([reader.peekBits(width), reader.readBits(width)], [value, value]);
  },
  (random, writer, model) => {
    const width = random.below(33);
    const value = Number(BigInt.asIntN(width, randomField(random, width)));
    writer.writeSignedBits(value, width);
    model.field(value, width);
    return (reader) => assertStrictEquals(reader.readSignedBits(width), value);
  },
  (random, writer, model) => {
    const width = random.below(65);
    const value = randomField(random, width);
    writer.writeBigBits(value, width);
    model.field(value, width);
    return (reader) => assertEquals(reader.readBigBits(width), value);
  },
  (random, writer, model) => {
    const width = random.below(65);
    const value = BigInt.asIntN(width, randomField(random, width));
    writer.writeSignedBigBits(value, width);
    model.field(value, width);
    return (reader) => assertEquals(reader.readSignedBigBits(width), value);
  },
  (random, writer, model) => {
    const values = [8, 16, 32, 64].map((width) => randomField(random, width));
    writer.writeUint8(Number(values[0]));
    writer.writeUint16(Number(values[1]));
    writer.writeUint32(Number(values[2]));
    writer.writeBigUint64(values[3]);
    values.forEach((value, i) => model.field(value, 8 << i));
    return (reader) => {
      const found = [reader.readUint8(), reader.readUint16(), reader.readUint32()].map(BigInt);
      assertEquals([...found, reader.readBigUint64()], values);
    };
  },
  (random, writer, model) => {
    const value = random.pick([-0, Infinity, 5e-324, (random.fraction() - 0.5) * 1e9]);
    writer.writeFloat32(value);
    writer.writeFloat64(value);
    model.field(new Uint32Array(Float32Array.of(value).buffer)[0], 32);
    model.field(new BigUint64Array(Float64Array.of(value).buffer)[0], 64);
    return (reader) => {
      assertStrictEquals(reader.readFloat32(), Math.fround(value));
      assertStrictEquals(reader.readFloat64(), value);
    };
  },
  (random, writer, model) => {
    const value = randomField(random, random.below(65));
    writer.writeVarint(random.chance(0.5) ? value : numberIfSafe(value));
    model.varint(value);
    return (reader) => assertStrictEquals(reader.readVarint(), numberIfSafe(value));
  },
  (random, writer, model) => {
    const width = random.below(65);
    const value = BigInt.asIntN(width, randomField(random, width));
    writer.writeSignedVarint(random.chance(0.5) ? value : numberIfSafe(value));
    model.varint(value < 0n ? -2n * value - 1n : 2n * value);
    return (reader) => assertStrictEquals(reader.readSignedVarint(), numberIfSafe(value));
  },
  (random, writer, model) => {
    const bytes = random.bytes(random.below(40));
    writer.writeBytes(bytes);
    model.octets(bytes);
    return (reader) => assertEquals(reader.readBytes(bytes.length), bytes);
  },
  (random, writer, model) => {
    const edges = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xffff, 0x10000, 0x10ffff];
    const codePoint = random.pick([...edges, random.below(0xd800), 0xe000 + random.below(1e6)]);
    writer.writeCodePoint(codePoint);
    model.octets(new TextEncoder().encode(String.fromCodePoint(codePoint)));
    return (reader) => assertEquals(reader.readCodePoint(), codePoint);
  },
  (random, writer, model) => {
    const source = new Model(random.pick(ORDERS));
    source.octets(random.bytes(12));
    const [start, count] = [random.below(16), random.below(81)];
    const from = new BitReader(source.toBytes(), { order: source.order });
    from.seek(start);
    writer.copyBits(from, count);
    assertEquals(from.position, start + count);
    model.bits.push(...source.bits.slice(start, start + count));
    return (reader) => reader.skip(count);
  },
  (_, writer, model) => {
    writer.align();
    while (model.bits.length % 8 !== 0) model.bits.push(0);
    return (reader) => reader.align();
  },
];

for (const order of ORDERS) {
  Deno.test(`random ${order} streams are written and read as a bit-by-bit model has them`, () => {
    const random = new Random(1);
    for (let round = 0; round < 400; round++) {
      const writer = new BitWriter({ order, capacity: random.below(8) });
      const model = new Model(order);
      const checks = Array.from({ length: random.below(30) }, () => {
        const check = random.pick(STEPS)(random, writer, model);
        assertEquals(writer.bitLength, model.bits.length);
        assertEquals(writer.toBytes(), model.toBytes());
        return { check, end: model.bits.length };
      });
      const reader = new BitReader(Uint8Array.of(0xff, ...model.toBytes()).subarray(1), { order });
      for (const { check, end } of checks) {
        check(reader);
        assertEquals(reader.position, end);
      }
    }
  });
}

Deno.test("the stateless readers agree with the model at every offset and width", () => {
  const random = new Random(2);
  for (let offset = 0; offset < 16; offset++) {
    for (let width = 0; width <= 64; width++) {
      const value = randomField(random, width);
      const [field, varint] = [new Model("msb"), new Model("msb")];
      for (const model of [field, varint]) model.field(-1, offset);
      varint.varint(value);
      assertEquals(readVarintAt(varint.toBytes(), offset), {
        value: numberIfSafe(value),
        end: varint.bits.length,
      });
      if (width > 32) continue;
      field.field(value, width);
      field.field(-1, -field.bits.length & 7);
      const bytes = field.toBytes();
      assertEquals(readBitsAt(bytes, offset, width), Number(value));
      assertEquals(readSignedBitsAt(bytes, offset, width), Number(BigInt.asIntN(width, value)));
    }
  }
});
