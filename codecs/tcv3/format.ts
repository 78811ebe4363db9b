import { misuse } from "../../bitstream/checks.ts";

/** A labelled vector of trits. */
export interface Tcv3Entry {
  /** Up to 255 bytes of any kind. */
  label: Uint8Array;
  /** Each is -1, 0 or 1. */
  trits: Int8Array;
}

/** A {@linkcode Tcv3Entry}, or the like with a text label or a plain array. */
export interface Tcv3Input {
  /** Up to 255 bytes; text is stored as UTF-8. */
  label: string | Uint8Array;
  /** Each is -1, 0 or 1. */
  trits: ArrayLike<number>;
}

export const FORMAT = "TCV3";
export const MAGIC = "TCV3";
/** Five trits pack into one of 3^5 values. */
export const GROUP = 5;
export const VALUES = 243;
export const MAX_DICTIONARY = 128;

/** What an entry counts for against a limit. The constant bounds a file of empty entries. */
export function entrySize(labelLength: number, tritCount: number): number {
  return 64 + labelLength + tritCount;
}

export function checkTrit(trit: number): number {
  if (trit === -1 || trit === 0 || trit === 1) return trit;
  misuse("trit", trit, "-1, 0 or 1");
}
