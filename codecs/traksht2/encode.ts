import { BitWriter } from "../../bitstream/bit_writer.ts";
import { checkBytes, startFile } from "../container.ts";
import { checkSize, MIB } from "../limits.ts";
import {
  COMPLEMENTED,
  copyAs,
  digitOf,
  FORMAT,
  LITERAL,
  MAX_DIGIT,
  MAX_UNIT,
  MIN_KEY,
  REPEAT,
  REVERSED,
} from "./format.ts";
import { ABSENT, type Lookup, lookupBy, type Traksht2Options } from "./lookup.ts";

const MAX_INPUT = 4 * MIB;
const MAX_PASSES = 9;
/** How many digits go to a literal when nothing matches. */
const STRIDE = 3;
/** A key as it stands has no prefix digit. */
const PLAIN = -1;
const KEY_KINDS = [PLAIN, REVERSED, COMPLEMENTED];

interface Match {
  covered: number;
  token: number[];
}

/**
 * Rewrites data as traksht2 tokens, which is ASCII text and usually over twice as long. The input
 * may have 4 MiB. The file does not name its table, so decode it with the same one.
 *
 * @example
 * ```ts
 * import { encodeTraksht2 } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encodeTraksht2(Uint8Array.of(0xab, 0xab, 0xab));
 * assertEquals(new TextDecoder().decode(file), "1!123ab");
 * ```
 */
export function encodeTraksht2(
  data: Uint8Array,
  options: Traksht2Options = {},
): Uint8Array<ArrayBuffer> {
  checkSize(FORMAT, "the input", checkBytes(data).length, MAX_INPUT);
  const keys = lookupBy("key", options);
  const digits = new Uint8Array(data.length * 2)
    .map((_, i) => digitOf(i % 2 === 0 ? data[i >> 1] >> 4 : data[i >> 1] & 15));
  let tokens = rewrite(digits, keys);
  let passes = 1;
  for (; passes < MAX_PASSES; passes++) {
    const next = rewrite(tokens, keys);
    if (next.length >= tokens.length) break;
    tokens = next;
  }
  const writer = startFile(`${passes}!`);
  writer.writeBytes(tokens);
  return writer.toBytes();
}

function rewrite(digits: Uint8Array, keys: Lookup): Uint8Array {
  const writer = new BitWriter({ capacity: digits.length });
  const key = new Uint8Array(MAX_DIGIT);
  let written = 0;
  const flushLiteral = (end: number): void => {
    while (written < end) {
      const length = Math.min(MAX_DIGIT, end - written);
      writer.writeUint8(digitOf(LITERAL));
      writer.writeUint8(digitOf(length));
      writer.writeBytes(digits.subarray(written, written += length));
    }
  };
  for (let at = 0; at < digits.length;) {
    const match = bestKey(digits, at, keys, key, bestRepeat(digits, at));
    if (match) {
      flushLiteral(at);
      for (const digit of match.token) writer.writeUint8(digit);
      written += match.covered;
    }
    at += match?.covered ?? STRIDE;
  }
  flushLiteral(digits.length);
  return writer.toBytes();
}

function bestRepeat(digits: Uint8Array, at: number): Match | undefined {
  let best: Match | undefined;
  for (let unit = 1; unit <= MAX_UNIT; unit++) {
    const most = Math.min(unit * MAX_DIGIT, digits.length - at);
    let run = unit;
    while (run < most && digits[at + run] === digits[at + run - unit]) run++;
    const times = Math.floor(run / unit);
    if (times < 2 || unit * times < MIN_KEY) continue;
    const token = [...[REPEAT, unit, times].map(digitOf), ...digits.subarray(at, at + unit)];
    best = better(best, { covered: unit * times, token });
  }
  return best;
}

function bestKey(
  digits: Uint8Array,
  at: number,
  keys: Lookup,
  key: Uint8Array,
  best: Match | undefined,
): Match | undefined {
  const longest = Math.min(keys.table.depth, digits.length - at);
  for (const kind of KEY_KINDS) {
    for (let covered = MIN_KEY; covered <= longest; covered++) {
      copyAs(kind, digits, at, covered, key, 0);
      const entry = keys.find(key, 0, covered);
      if (entry === ABSENT) continue;
      const prefix = kind === PLAIN ? [] : [digitOf(kind)];
      best = better(best, { covered, token: [...prefix, ...keys.table.digits(entry, "address")] });
    }
  }
  return best;
}

/** The greater saving wins, then the greater cover, then the earlier candidate. */
function better(earlier: Match | undefined, later: Match): Match {
  if (!earlier) return later;
  const extraCover = later.covered - earlier.covered;
  const extraSaving = extraCover - (later.token.length - earlier.token.length);
  return (extraSaving || extraCover) > 0 ? later : earlier;
}
