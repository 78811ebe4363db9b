// An object's source order: each member's rank by name, in the order that the members came.

import { zigzag } from "../../bitstream/varint.ts";
import { ByteList } from "../../core/internal_write.ts";

/** In a list of ranks, a place that no member has. */
export const NO_MEMBER = -1;

/** Writes an order as it is stored. Returns whether it differs from the sorted one. */
export function appendOrder(ranks: ArrayLike<number>, into: ByteList): boolean {
  let differs = false;
  for (let i = 0, expected = 0; i < ranks.length; i++) {
    if (ranks[i] === NO_MEMBER) continue;
    differs ||= ranks[i] !== expected;
    into.appendVarint(zigzag(ranks[i] - expected) as number);
    expected = ranks[i] + 1;
  }
  return differs;
}

/** An order as it is stored, or `undefined` for the sorted one, which is not. */
export function encodeOrder(ranks: ArrayLike<number>): Uint8Array | undefined {
  const order = new ByteList();
  return appendOrder(ranks, order) ? order.view() : undefined;
}
