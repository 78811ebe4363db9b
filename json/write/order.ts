import { zigzag } from "../../bitstream/varint.ts";
import type { ByteList } from "../../core/write/lists.ts";

/** Writes an object's source order, given each member's rank by name. */
export function appendOrder(ranks: Iterable<number>, into: ByteList): void {
  let expected = 0;
  for (const rank of ranks) {
    into.appendVarint(zigzag(rank - expected) as number);
    expected = rank + 1;
  }
}
