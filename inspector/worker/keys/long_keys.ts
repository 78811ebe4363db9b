// Keys in order often differ only near their end, as `a.b.c.chrome` and `a.b.c.firefox` do. So a
// row that is too narrow for its key gives up the start that a neighbour has too.

import type { Key } from "../../../core/mod.ts";
import { show } from "../../escaped_text.ts";
import type { Row } from "../../protocol.ts";
import { briefKey } from "../fields.ts";

/** A shorter start is not worth cutting. */
const LEAST_SHARED = 8;
/** No row has room for more of the start than this. */
const MOST_SHARED = 200;

/** The part of a word or path before the first difference, which is kept with it. */
const LAST_WORD = /[\p{L}\p{M}\p{N}\p{Cs}_]{0,8}$/u;
/** Text that runs from right to left would change its order if it were drawn in two parts. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

const CHARACTERS = new Intl.Segmenter();

/** A key as a row shows it, given the keys of the rows above and below it. */
export function keyAmong(key: Key, neighbours: readonly unknown[]): Pick<Row, "shared" | "key"> {
  const differsAt = Math.max(0, ...neighbours.map((other) => sharedLength(key, other)));
  const cut = startOfPart(key, Math.min(differsAt, key.length - 1));
  if (cut < LEAST_SHARED) return { key: [briefKey(key)] };
  const from = startOfPart(key, Math.max(0, cut - MOST_SHARED));
  const shared = show(key.slice(from, cut));
  return { shared: from > 0 ? ["", "…", ...shared] : shared, key: [briefKey(key.slice(cut))] };
}

function sharedLength(key: Key, other: unknown): number {
  if (typeof other !== "string" && !(other instanceof Uint8Array)) return 0;
  let length = 0;
  while (length < key.length && key[length] === other[length]) length++;
  return length;
}

/** A place at or shortly before `at` where the key can be cut without breaking a character. */
function startOfPart(key: Key, at: number): number {
  if (typeof key !== "string") {
    const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
    const start = key.subarray(0, at + 1).findLastIndex((byte) => !isContinuation(byte));
    return Math.max(start, at - 3);
  }
  if (at <= 0 || RIGHT_TO_LEFT.test(key)) return 0;
  const start = at - LAST_WORD.exec(key.slice(Math.max(0, at - 16), at))![0].length;
  return CHARACTERS.segment(key).containing(start)!.index;
}
