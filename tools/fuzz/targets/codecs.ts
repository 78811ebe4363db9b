// The four codecs, the text form of TCV3, and the tables of traksht2.

import * as codecs from "../../../codecs/mod.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { join } from "../forge/bytes.ts";
import { editCount, mutateBytes, mutateList, mutateText } from "../inputs/mutate.ts";
import { pool } from "../inputs/seeds.ts";
import { attempt, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";

const HEX = [..."0123456789abcdef"];

interface Codec<Data> {
  sample(random: Random): Data;
  encode(data: Data, random: Random): Uint8Array;
  decode(file: Uint8Array, options: codecs.CodecDecodeOptions): Data;
  mutate?(random: Random, file: Uint8Array): Uint8Array;
  /** Checks more of a file, whether or not it decoded. */
  inspect?(file: Uint8Array, data: Data | undefined, random: Random): void;
}

/** Whatever decodes must keep within its cap, and come back the same from the encoder. */
function targetOf<Data extends { length: number }>(codec: Codec<Data>): Target<Uint8Array> {
  const seed = pool(40, (random) => codec.encode(codec.sample(random), random));
  return {
    share: 2,
    make: (random) => (codec.mutate ?? mutateBytes)(random, seed(random)),
    check(file, random) {
      const maxBytes = random.chance(0.02) ? undefined : random.pick([100, 10_000]);
      const data = attempt(() => codec.decode(file, { maxBytes }));
      codec.inspect?.(file, failed(data) ? undefined : data, random);
      if (failed(data)) return verdictOf(data);
      if (data.length > (maxBytes ?? Infinity)) throw new Error("The output passes its cap");
      if (data.length <= 200) {
        expectSame("a round trip", show(codec.decode(codec.encode(data, random), {})), show(data));
      }
      return "sound";
    },
  };
}

function verdictOf({ code }: { code: string }): Verdict {
  return code === "BAD_MAGIC" || code === "VERSION" ? "refused" : "damaged";
}

function sampleBytes(random: Random): Uint8Array {
  const pieces = random.pick([["a", "ab", "b", " ", " ", "é"], ["\0"], ["U", "\x0f"]]);
  return random.chance(0.2) ? random.bytes(20) : utf8(random.text(random.below(40), pieces));
}

function sampleEntries(random: Random): codecs.Tcv3Entry[] {
  return Array.from({ length: random.below(4) }, () => ({
    label: utf8(random.text(random.below(4), "a\té\ufeff")),
    // A long vector has more values than the dictionary holds, and so needs escapes.
    trits: new Int8Array(random.below(random.pick([20, 20, 2000]))).map(() => random.below(3) - 1),
  }));
}

/** Keeps most edits within the digits, which is all that these files may hold. */
function mutateDigits(random: Random, file: Uint8Array): Uint8Array {
  if (random.chance(0.3)) return mutateBytes(random, file);
  return utf8(mutateText(random, new TextDecoder().decode(file), [...HEX, "!", "Z", "14f", "511"]));
}

export const treezip = targetOf<Uint8Array>({
  sample: sampleBytes,
  encode: (data, random) => codecs.encodeTreezip(data, { historyBits: random.below(9) }),
  decode: codecs.decodeTreezip,
});

export const radix = targetOf<Uint8Array>({
  sample: sampleBytes,
  encode: (data) => codecs.encodeRadix(data),
  decode: codecs.decodeRadix,
  inspect(file, data, random) {
    const word = random.pick(["a", "ab", "b"]);
    const found = attempt(() => codecs.findRadixWord(file, word));
    if (data === undefined || data.length > 10_000) return;
    const pieces = String.fromCharCode(...data).split(" ");
    expectSame("find", show(found), show([...pieces.keys()].filter((i) => pieces[i] === word)));
  },
});

export const tcv3 = targetOf<codecs.Tcv3Entry[]>({
  sample: sampleEntries,
  encode: (entries) => codecs.encodeTcv3(entries),
  decode: codecs.decodeTcv3,
});

export const tcv3Text = targetOf<codecs.Tcv3Entry[]>({
  sample: sampleEntries,
  encode: (entries) => codecs.formatTcv3Text(entries),
  decode: (file) => codecs.parseTcv3Text(file),
  mutate(random, file) {
    const text = mutateText(random, new TextDecoder().decode(file), [..."+-0\t\r\na\ufeff"]);
    const wide = Uint16Array.from(`\ufeff${text}`.split(""), (unit) => unit.charCodeAt(0));
    const bytes = random.chance(0.2) ? new Uint8Array(wide.buffer) : utf8(text);
    return random.chance(0.3) ? mutateBytes(random, bytes) : bytes;
  },
});

export const traksht2 = targetOf<Uint8Array>({
  sample: (random) => join(sampleBytes(random), [0xa7, 0xc1, 0x54, 0xf8, 0x2a]),
  encode: (data) => codecs.encodeTraksht2(data),
  decode: codecs.decodeTraksht2,
  mutate: mutateDigits,
});

const seedTable = pool(12, (_, n) => {
  const table = codecs.generateTraksht2Table({ depth: 5 + n % 4, maxCounter: n });
  return n % 3 === 0 ? table : codecs.indexTraksht2Table(table, n % 3 === 1 ? "key" : "address");
});

export const traksht2Table: Target<Uint8Array> = {
  share: 2,
  make(random) {
    const table = seedTable(random);
    if (random.chance(0.5)) return mutateBytes(random, table);
    let bytes = [...table];
    for (let edits = editCount(random); edits > 0; edits--) {
      bytes = mutateList(random, bytes, () => random.pick(HEX).charCodeAt(0));
    }
    return Uint8Array.from(bytes);
  },
  check(table, random) {
    const list = (bytes: Uint8Array): [string, string][] => [...codecs.listTraksht2Table(bytes)];
    const entries = attempt(() => list(table));
    if (failed(entries)) return verdictOf(entries);
    const index = codecs.indexTraksht2Table(table, random.pick(["key", "address"] as const));
    expectSame("an index", show(list(index).sort()), show(entries.toSorted()));
    const stats = attempt(() => codecs.traksht2TableStats(table));
    if (failed(stats)) return "damaged";
    const digits = random.text(3, [...entries.map(([key]) => key), "0"]);
    const data = Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
    const file = codecs.encodeTraksht2(data, { table });
    expectSame("a round trip", show(codecs.decodeTraksht2(file, { table })), show(data));
    return "sound";
  },
};
