import { formatPath, parsePath, type Step } from "../json/internal.ts";

/** A longer path is not regrouped, as the ways to do so double with each step. */
const MOST_STEPS = 10;

type Has = (path: readonly Step[]) => boolean | Promise<boolean>;

/** For a path that was not found: how to write it, if it would be found with some dots quoted. */
export async function quotingAdvice(text: string, has: Has): Promise<string | undefined> {
  const steps = parsePath(text);
  if (typeof steps === "number" || steps.length > MOST_STEPS) return undefined;
  const meant = await regrouped(steps, [], has);
  return meant && `; a name with a dot needs quotes, as in '${formatPath(meant)}'`;
}

/**
 * A path that the file has, made by joining some of these steps with their dots again: for
 * `v1.2.ok`, perhaps the member `ok` of `v1.2`. `found` has the steps that are settled.
 */
async function regrouped(
  steps: readonly Step[],
  found: readonly Step[],
  has: Has,
): Promise<readonly Step[] | undefined> {
  if (steps.length === 0) return found.length > 0 ? found : undefined;
  for (let count = 1; count <= steps.length; count++) {
    const group = steps.slice(0, count);
    if (count > 1 && group.some((step) => typeof step === "number")) break;
    const path = [...found, count === 1 ? group[0] : group.join(".")];
    if (!await has(path)) continue;
    const whole = await regrouped(steps.slice(count), path, has);
    if (whole) return whole;
  }
}
