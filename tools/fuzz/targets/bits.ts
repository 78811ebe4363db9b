// `BitReader`, against the same reads made one bit at a time.

import { type BitOrder, BitReader, readVarintAt } from "../../../bitstream/mod.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { join, varint } from "../forge/bytes.ts";
import { edgeNumber, mutateBytes } from "../inputs/mutate.ts";
import { ask, attempt, type Call, expectSame, show } from "../outcome.ts";
import type { Target } from "../target.ts";

const MAX_GROUPS = 10;

export const bits: Target<Uint8Array> = {
  share: 3,
  make(random) {
    const part = (): Uint8Array =>
      random.pick([
        varint(edgeNumber(random, 0, 65), 1 + random.below(MAX_GROUPS + 1)),
        utf8(random.pick([..."a\x80\u07ff\u0800\ud7ff\ue000\u{10000}\u{10ffff}"])),
      ]);
    return mutateBytes(random, join(part(), part(), part(), part()));
  },
  check(bytes, random) {
    const order = random.pick(["msb", "lsb"] as const);
    const reader = new BitReader(bytes, { order });
    let hasFailed = false;
    for (let step = 0; step < 8; step++) {
      const { position } = reader;
      const call = randomCall(random);
      const [expected, width] = model(new Slow(bytes, order, position), call);
      expectSame(call, ask(reader, call), `[${expected}]`);
      expectSame(`the position after ${call}`, `${reader.position}`, `${position + width}`);
      attempt(() => readVarintAt(bytes, position));
      hasFailed ||= expected === "CORRUPT" || expected === "INVALID_UTF8";
    }
    return hasFailed ? "damaged" : "sound";
  },
};

function randomCall(random: Random): Call {
  const width = random.chance(0.7) ? 8 * random.below(3) : random.below(33);
  return random.pick<Call>([
    ["readVarint"],
    ["readVarint"],
    ["readSignedVarint"],
    ["readCodePoint"],
    ["readCodePoint"],
    [random.pick(["readBits", "readSignedBits", "peekBits"]), width],
    [random.pick(["readBigBits", "readSignedBigBits"]), 2 * width],
    [random.pick(["readBytes", "skip", "seek"]), edgeNumber(random, 0, random.pick([3, 53]))],
  ]);
}

/** Reads bit by bit, and notes whether it passed the end. */
class Slow {
  width: number = 0;

  constructor(readonly bytes: Uint8Array, readonly order: BitOrder, readonly start: number) {}

  get isCut(): boolean {
    return this.start + this.width > 8 * this.bytes.length;
  }

  read(width: number): bigint {
    let digits = "";
    for (let i = 0; i < width; i++) {
      const at = this.start + this.width++;
      const bit = this.bytes[at >> 3] >> (this.order === "lsb" ? at & 7 : ~at & 7) & 1;
      digits = this.order === "lsb" ? bit + digits : digits + bit;
    }
    return BigInt(`0b0${digits}`);
  }

  readBytes(count: number): Uint8Array {
    return Uint8Array.from({ length: count }, () => Number(this.read(8)));
  }
}

/** The outcome of a call, and how far it moves: not at all if it fails. */
function model(slow: Slow, [method, argument]: Call): [string, number] {
  const value = valueOf(slow, method, Number(argument));
  if (slow.isCut) return ["TRUNCATED", 0];
  if (typeof value === "string") return [value, 0];
  const isNumber = typeof value === "bigint" && !method.includes("Big") &&
    Number.isSafeInteger(Number(value));
  return [show(isNumber ? Number(value) : value), method === "peekBits" ? 0 : slow.width];
}

/** A value, or the code of an error. */
function valueOf(slow: Slow, method: string, count: number): unknown {
  if (method.endsWith("Bits")) {
    return method.includes("Signed") ? BigInt.asIntN(count, slow.read(count)) : slow.read(count);
  }
  if (method === "skip") return void (slow.width = count);
  if (method === "seek") return void (slow.width = count - slow.start);
  if (method === "readBytes") return slow.readBytes(Math.min(count, slow.bytes.length + 1));
  if (method === "readCodePoint") {
    const lead = Number(slow.read(8));
    const length = [0x80, 0xe0, 0xf0, 0xf8].findIndex((bound) => lead < bound) + 1;
    if (length === 0 || lead >> 6 === 2) return "INVALID_UTF8";
    const bytes = join([lead], slow.readBytes(length - 1));
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    return show(utf8(text)) === show(bytes) ? text.codePointAt(0) : "INVALID_UTF8";
  }
  let value = 0n;
  for (let groups = 0, group = 0x80n; group >= 0x80n; groups++) {
    if (groups === MAX_GROUPS) return "CORRUPT";
    group = slow.read(8);
    value |= group % 0x80n << BigInt(7 * groups);
  }
  if (value >= 2n ** 64n) return "CORRUPT";
  return method === "readVarint" ? value : value % 2n ? -(value + 1n) / 2n : value / 2n;
}
