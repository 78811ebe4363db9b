import type { Task } from "../../core/internal.ts";
import { cellText } from "../cell_text.ts";
import type { TableFile } from "../read/file.ts";
import type { Field } from "../schema.ts";
import type { Scalar } from "../types.ts";
import { canonical, classOf, compareValues, NESTED } from "../values.ts";
import { after, type Batches, CELLS_PER_STEP, readEach } from "./batches.ts";
import { holdsTooMuch, weigh } from "./sort.ts";

export type Count = [value: unknown, count: number];

/**
 * How many of the rows have each value in a field, in the order of values. Arrays and objects are
 * told apart by their JSON text, and come last, in the order in which they were met.
 */
export function tally(
  file: TableFile,
  rows: Batches,
  field: Field,
  maxHeld: number,
): Task<Count[]> {
  const scalars = new Map<unknown, Count>();
  const nested = new Map<unknown, Count>();
  let heldBytes = 0;
  const take = (value: unknown): void => {
    const isNested = classOf(value) === NESTED;
    const counts = isNested ? nested : scalars;
    const identity = isNested ? cellText(value) : canonical(value as Scalar);
    const count = counts.get(identity);
    if (count) return void count[1]++;
    counts.set(identity, [value, 1]);
    if ((heldBytes += weigh([identity])) > maxHeld) {
      holdsTooMuch("count by value", maxHeld, "narrow the conditions");
    }
  };
  const inOrder = (): Count[] => [
    ...[...scalars.values()].sort(([a], [b]) => compareValues(a, b)),
    ...nested.values(),
  ];
  const cells = readEach(rows, (row) => file.field(row, field) ?? null);
  return after(cells, take, () => inOrder, CELLS_PER_STEP);
}
