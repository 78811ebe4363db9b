// Sorts the rows that no index has in order. It holds only the values that it sorts by, and of those
// only about twice as many as are wanted.

import { TriePackError } from "../../bitstream/error.ts";
import { END, type Scan } from "../../core/internal.ts";
import type { TableFile } from "../read/file.ts";
import type { SortField } from "../schema.ts";
import { classOf, compareValues, NESTED } from "../values.ts";
import { after, BATCH_ROWS, type Batches, CELLS_PER_STEP, inBatches, readEach } from "./batches.ts";
import type { Route } from "./plan.ts";

/** About what a held value takes in memory, beside its text. */
const VALUE_BYTES = 64;
/** Arrays and objects all tie, so this is held in place of any. */
const ANY_NESTED: readonly never[] = [];

interface Candidate {
  readonly row: number;
  readonly values: readonly unknown[];
}

/** The first `wanted` rows. The source has them in order by the route's `served` fields. */
export function sorted(
  file: TableFile,
  source: Batches,
  { orderBy, served }: Route,
  wanted: number,
  maxHeld: number,
): Batches {
  const compare = (a: Candidate, b: Candidate): number =>
    compareFields(a, b, orderBy, orderBy.length) || a.row - b.row;
  const held: Candidate[] = [];
  let heldBytes = 0;
  /** The last of the best `wanted` rows, once there have been so many. */
  let worst: Candidate | undefined;
  let isSettled = false;

  const keepBest = (): void => {
    for (const { values } of held.sort(compare).splice(wanted)) heldBytes -= weigh(values);
    worst = held[wanted - 1];
  };
  const take = (candidate: Candidate): void => {
    if (worst && compare(candidate, worst) > 0) {
      isSettled = compareFields(candidate, worst, orderBy, served) > 0;
      return;
    }
    held.push(candidate);
    if ((heldBytes += weigh(candidate.values)) > maxHeld) {
      holdsTooMuch("sort rows", maxHeld, "narrow the conditions, or ask for an earlier page");
    }
    if (held.length >= wanted + (worst ? Math.max(wanted, BATCH_ROWS) : 0)) keepBest();
  };
  const read = readEach(source, (row): Candidate => ({
    row,
    values: orderBy.map((field) => {
      const value = file.field(row, field) ?? null;
      return classOf(value) === NESTED ? ANY_NESTED : value;
    }),
  }));
  const candidates: Scan<Candidate> = () => isSettled ? END : read();
  const best = (): Batches => {
    keepBest();
    return inBatches(held.splice(0).map(({ row }) => row));
  };
  return after(candidates, take, best, CELLS_PER_STEP);
}

function compareFields(
  a: Candidate,
  b: Candidate,
  fields: readonly SortField[],
  count: number,
): number {
  for (let i = 0; i < count; i++) {
    const order = compareValues(a.values[i], b.values[i]);
    if (order !== 0) return fields[i].isDescending ? -order : order;
  }
  return 0;
}

/** About how many bytes it takes to hold some values. */
export function weigh(values: readonly unknown[]): number {
  let bytes = VALUE_BYTES;
  for (const value of values) {
    bytes += VALUE_BYTES + (typeof value === "string" ? 2 * value.length : 0);
  }
  return bytes;
}

export function holdsTooMuch(action: string, maxHeld: number, advice: string): never {
  throw new TriePackError(
    "LIMIT",
    `Cannot ${action}: that would hold over ${maxHeld} bytes; ${advice}`,
  );
}
