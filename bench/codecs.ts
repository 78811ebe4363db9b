// Prints the sizes and speeds of the companion codecs beside gzip. `--write` also puts them in
// docs/codecs.md. Every result is decoded and compared with its input before it is shown.

import { Buffer } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import * as codecs from "../codecs/mod.ts";
import { utf8 } from "../tests/support/bytes.ts";
import { Random } from "../tests/support/random.ts";
import { draw, words } from "./harness/generated.ts";
import { writeBlocks } from "./harness/page.ts";
import { describeMachine, ROOT } from "./harness/system.ts";
import { type Cell, figure, table, whole } from "./harness/table.ts";
import { timeJob } from "./harness/timing.ts";

const SIZE = 2 ** 15;
const VECTOR_TRITS = 1024;

type Convert = (bytes: Uint8Array) => Uint8Array;
type Codec = [name: string, encode: Convert, decode: Convert];

const GZIP: Codec = ["gzip -9", (data) => gzipSync(data, { level: 9 }), (file) => gunzipSync(file)];
const FOR_BYTES: Codec[] = [
  GZIP,
  ["radix", codecs.encodeRadix, codecs.decodeRadix],
  ["treezip", codecs.encodeTreezip, codecs.decodeTreezip],
  [
    "treezip, 16 history bits",
    (data) => codecs.encodeTreezip(data, { historyBits: 16 }),
    codecs.decodeTreezip,
  ],
  ["traksht2", codecs.encodeTraksht2, codecs.decodeTraksht2],
];
const TCV3: Codec = [
  "tcv3",
  (text) => codecs.encodeTcv3(codecs.parseTcv3Text(text)),
  (file) => codecs.formatTcv3Text(codecs.decodeTcv3(file)),
];

const random = new Random(1);
const filled = (text: string): Uint8Array =>
  utf8(text.repeat(Math.ceil(SIZE / text.length))).subarray(0, SIZE);
const parity = (i: number): number => i === 0 ? 0 : i & 1 ^ parity(i >> 1);
const trits = (signs: string): Uint8Array =>
  utf8(
    Array.from({ length: SIZE / VECTOR_TRITS }, () => `\t${random.text(VECTOR_TRITS, signs)}\n`)
      .join(""),
  );

const INPUTS: [name: string, data: Uint8Array, codecs: Codec[]][] = [
  ["English (LICENSE)", Deno.readFileSync(`${ROOT}LICENSE`), FOR_BYTES],
  ["Draws from 2,000 words", filled(draw(words(2000), SIZE / 4).join(" ")), FOR_BYTES],
  ["One line, repeated", filled("The quick brown fox jumps over the lazy dog\n"), FOR_BYTES],
  ["Random bytes", random.bytes(SIZE), FOR_BYTES],
  ["Thue-Morse bits", new Uint8Array(SIZE).map((_, i) => parity(i) ? 0x69 : 0x96), FOR_BYTES],
  ["Random trits", trits("-0+"), [GZIP, TCV3]],
  ["Trits, 90% zero", trits("-+" + "0".repeat(18)), [GZIP, TCV3]],
];

function measure(
  data: Uint8Array,
  [name, encode, decode]: Codec,
): { name: string; bytes: number; speeds: Cell[] } {
  const encoded = timeJob(() => encode(data));
  const decoded = timeJob(() => decode(encoded.result));
  if (Buffer.compare(decoded.result, data) !== 0) {
    throw new Error(`Cannot measure ${name}: it did not restore its input`);
  }
  const speeds = [encoded.ms, decoded.ms].map((ms) => figure(data.length / 1000 / ms));
  return { name, bytes: encoded.result.length, speeds };
}

const rows = INPUTS.flatMap(([input, data, list]) => {
  const results = list.map((codec) => measure(data, codec));
  return results.map(({ name, bytes, speeds }, i) => [
    i === 0 ? `${input}: ${whole(data.length)} B` : "",
    name,
    whole(bytes),
    figure(bytes / results[0].bytes),
    ...speeds,
  ]);
});
const header = ["Input", "Codec", "Bytes", "× gzip", "Encode MB/s", "Decode MB/s"];
const report = `${table(header, rows)}\n\n${describeMachine()}`;
console.log(report);
if (Deno.args.includes("--write")) await writeBlocks({ codecs: report }, `${ROOT}docs/codecs.md`);
