import type { Order } from "../../protocol.ts";

/**
 * The order after a column's title is pressed: ascending, then descending, then not at all. With
 * `isAdded` the other columns keep their places, and a new one goes last.
 */
export function sortedBy(order: Order, column: string, isAdded: boolean): Order {
  const kept = order.filter((step) => isAdded || step.column === column);
  const at = kept.findIndex((step) => step.column === column);
  if (at < 0) return [...kept, { column, isReversed: false }];
  return kept[at].isReversed ? kept.toSpliced(at, 1) : kept.with(at, { column, isReversed: true });
}
