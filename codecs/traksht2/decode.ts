import { checkBytes, fault } from "../container.ts";
import { Budget, type CodecDecodeOptions } from "../limits.ts";
import {
  COMPLEMENTED,
  copyAs,
  FORMAT,
  isDigit,
  LITERAL,
  MAX_DIGIT,
  MAX_UNIT,
  MIN_KEY,
  REPEAT,
  valueOf,
} from "./format.ts";
import { ABSENT, type Lookup, lookupBy, type Traksht2Options } from "./lookup.ts";

const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const MARK_SIGNS = "!?*";
/** Digits that all passes together may write for each byte of the cap. The last needs two. */
const DIGITS_PER_BYTE = 2.25;
/** What a pass costs beyond its digits, so that countless tiny ones run out too. */
const PASS_COST = 1024;
/** No token stands for more than this many times its length: at most, 7 digits give 60. */
const MAX_GROWTH = 9;

/**
 * Restores the data of a `.t2` file. The format has no length or checksum, so a wrong table, or a
 * file cut between two tokens, can give wrong data without an error.
 *
 * @example
 * ```ts
 * import { decodeTraksht2 } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new TextEncoder().encode("2!041165");
 * assertEquals(decodeTraksht2(file), Uint8Array.of(0x55, 0x55, 0x55));
 * ```
 */
export function decodeTraksht2(
  file: Uint8Array,
  options: Traksht2Options & CodecDecodeOptions = {},
): Uint8Array<ArrayBuffer> {
  const budget = new Budget(FORMAT, options);
  const { passes, start } = readHeader(checkBytes(file));
  const addresses = lookupBy("address", options);
  let digits = file.subarray(start);
  const stray = digits.findIndex((byte) => !isDigit(byte));
  if (stray >= 0) fault(FORMAT, `byte ${start + stray} is not a lower-case hex digit`);

  let room = Math.floor(budget.scale * DIGITS_PER_BYTE);
  for (let pass = 0; pass < passes && digits.length > 0; pass++) {
    digits = expand(digits, addresses, room) ?? budget.overworked();
    room = Math.max(0, room - digits.length - PASS_COST);
  }
  if (digits.length % 2 !== 0) fault(FORMAT, "it ends in half a byte");
  budget.checkOutput(digits.length / 2);
  const data = new Uint8Array(digits.length / 2);
  for (let i = 0; i < data.length; i++) {
    data[i] = valueOf(digits[2 * i]) << 4 | valueOf(digits[2 * i + 1]);
  }
  return data;
}

function readHeader(file: Uint8Array): { passes: number; start: number } {
  const placeIn = (signs: string, at: number): number =>
    at < file.length ? signs.indexOf(String.fromCharCode(file[at])) : -1;
  let passes = 0;
  let at = 0;
  while (placeIn(BASE_62, at) >= 0) passes = passes * BASE_62.length + placeIn(BASE_62, at++);
  if (at === file.length) fault(FORMAT, "it ends before its version mark", "TRUNCATED");
  let mark = "";
  // Three signs are enough to tell the two known marks from any other.
  while (mark.length < 3 && placeIn(MARK_SIGNS, at) >= 0) mark += String.fromCharCode(file[at++]);
  if (mark === "") fault(FORMAT, "it does not start with a pass count and a mark", "BAD_MAGIC");
  if (passes === 0) fault(FORMAT, "its pass count is missing or zero");
  if (mark !== "!" && mark !== "!!") {
    fault(FORMAT, `its version mark is ${mark}, expected ! or !!`, "VERSION");
  }
  return { passes, start: at };
}

/** One pass. Gives nothing if the result would have more than `room` digits. */
function expand(tokens: Uint8Array, addresses: Lookup, room: number): Uint8Array | undefined {
  const { table } = addresses;
  const digits = new Uint8Array(Math.min(room, tokens.length * MAX_GROWTH));
  let at = 0;
  const take = (count: number): number => {
    if (at + count > tokens.length) fault(FORMAT, "its last token is cut off", "TRUNCATED");
    return (at += count) - count;
  };
  const field = (name: string, least: number, most: number): number => {
    const value = valueOf(tokens[take(1)]);
    return value >= least && value <= most ? value : fault(FORMAT, `${name} is ${value}`);
  };

  let end = 0;
  while (at < tokens.length) {
    const kind = valueOf(tokens[at]);
    let source = tokens;
    let start: number;
    let length: number;
    let times = 1;
    if (kind <= COMPLEMENTED) at++;
    if (kind === LITERAL) {
      length = field("a literal's length", 1, MAX_DIGIT);
      start = take(length);
    } else if (kind === REPEAT) {
      length = field("a repeat's unit", 1, MAX_UNIT);
      times = field("a repeat's count", 2, MAX_DIGIT);
      start = take(length);
    } else {
      const address = at;
      field("the first digit of an address", MIN_KEY, MAX_DIGIT);
      take(field("an address's length", 1, MAX_DIGIT));
      start = addresses.find(tokens, address, at - address);
      if (start === ABSENT) notInTable(tokens.subarray(address, at));
      source = table.bytes;
      length = table.length(start, "key");
    }
    if (end + length * times > digits.length) return undefined;
    for (; times > 0; times--, end += length) copyAs(kind, source, start, length, digits, end);
  }
  return digits.subarray(0, end);
}

function notInTable(address: Uint8Array): never {
  const text = String.fromCharCode(...address);
  fault(FORMAT, `address ${text} is not in the table; use the table that it was encoded with`);
}
