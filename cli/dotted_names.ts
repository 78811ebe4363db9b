import type { JsonReader, Step } from "../json/internal.ts";
import type { OpenStore } from "./io/open.ts";

/** A longer path is not regrouped, as the ways to do so double with each step. */
const MOST_STEPS = 10;

/**
 * A path that the document has, made by joining some of these steps with their dots again: for
 * `v1.2.ok`, perhaps the member `ok` of `v1.2`. `found` has the steps that are settled.
 */
export async function regrouped(
  reader: JsonReader,
  run: OpenStore["run"],
  steps: readonly Step[],
  found: readonly Step[] = [],
): Promise<readonly Step[] | undefined> {
  if (steps.length === 0) return found;
  if (steps.length > MOST_STEPS) return undefined;
  for (let count = 1; count <= steps.length; count++) {
    const group = steps.slice(0, count);
    if (count > 1 && group.some((step) => typeof step === "number")) break;
    const path = [...found, count === 1 ? group[0] : group.join(".")];
    if (!await run(reader.has(path))) continue;
    const whole = await regrouped(reader, run, steps.slice(count), path);
    if (whole) return whole;
  }
}
