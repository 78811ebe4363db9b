import { MORE, type Task } from "../../core/internal.ts";
import { countRows, firstRows, GROUP_ROWS, GROUP_SHIFT } from "../layout.ts";
import type { TableFile } from "../read/file.ts";
import { after, BATCH_ROWS } from "./batches.ts";
import { Filter } from "./filter.ts";
import type { Plan } from "./plan.ts";
import { walk } from "./walk.ts";

/** How many rows a plan finds. */
export function countOf(file: TableFile, plan: Plan): Task<number> {
  if (plan.rest.length === 0) return () => plan.ranges.size;
  if (plan.order.isOwn) return countByMasks(file, plan);
  let count = 0;
  const rows = walk(file, plan, 0, Infinity, Infinity);
  return after(rows, ({ length }) => count += length, () => () => count);
}

/** In the table's own order a range is a run of whole masks, so no row has to be listed. */
function countByMasks(file: TableFile, { ranges, rest }: Plan): Task<number> {
  const filter = new Filter(file, rest);
  let count = 0;
  let place = 0;
  return () => {
    for (let groups = 0; groups < BATCH_ROWS / GROUP_ROWS; groups++) {
      if (place === ranges.size) return count;
      const row = ranges.positionAt(place);
      const before = row % GROUP_ROWS;
      const length = Math.min(GROUP_ROWS - before, ranges.around(place).end - place);
      count += countRows(filter.select(row >> GROUP_SHIFT, firstRows(length) << before));
      place += length;
    }
    return MORE;
  };
}
