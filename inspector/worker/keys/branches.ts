// What a search finds, as a part of the document's tree. A search finds leaves; the tree shows, for
// each, the highest node whose path has the text in it.

import { corrupt } from "../../../core/internal.ts";
import { type JsonReader, type Step, stepsOfKey } from "../../../json/internal.ts";
import type { Query } from "../../protocol.ts";
import { MAX_MATCHES, type Selection } from "./search.ts";

/** The children that lead to a match. A match itself has none, and shows all that is in it. */
export type Branches = Map<Step, Branches>;

export interface Pruned {
  readonly root: Branches;
  readonly count: number;
  readonly isCut: boolean;
}

export function prune({ source }: JsonReader, selection: Selection, query: Query): Pruned {
  const cursor = source.store.cursor();
  const matchAt = (index: number): Step[] => {
    const rank = selection.rankAt(index);
    if (rank < 0 || !cursor.seekIndex(rank)) corrupt(`its key ${rank} is not where its counts say`);
    return matchedPart(stepsOfKey(cursor.key, cursor.length, source.spelling), query);
  };
  const root: Branches = new Map();
  let [index, count] = [0, 0];
  while (index < selection.count && count < MAX_MATCHES) {
    const steps = matchAt(index);
    if (add(root, steps)) count++;
    // Only a search by prefix finds more than it keeps, and there a node's leaves lie together.
    const isSame = (other: number): boolean =>
      JSON.stringify(matchAt(other)) === JSON.stringify(steps);
    index = selection.count > MAX_MATCHES ? endOfRun(index, selection.count, isSame) : index + 1;
  }
  return { root, count, isCut: selection.isCut || index < selection.count };
}

/** The fewest steps of a leaf's path that hold the text, or else that are as long as it. */
function matchedPart(steps: Step[], { text, distance }: Query): Step[] {
  let path = "";
  const paths = steps.map((step) => path += typeof step === "string" ? `.${step}` : `[${step}]`);
  const wanted = (text[0] === "[" ? text : `.${text}`).toLowerCase();
  const last = distance === undefined
    ? paths.findIndex((path) => path.toLowerCase().includes(wanted))
    : paths.findIndex((path) => path.length >= wanted.length - distance);
  return last < 0 ? steps : steps.slice(0, last + 1);
}

/** Returns whether the path is new. */
function add(root: Branches, steps: readonly Step[]): boolean {
  let isNew = false;
  let node = root;
  for (const step of steps) {
    isNew = !node.has(step);
    if (isNew) node.set(step, new Map());
    node = node.get(step)!;
  }
  return isNew;
}

/** The first index after `start` that fails the test, in steps that double and then halve. */
function endOfRun(start: number, limit: number, test: (index: number) => boolean): number {
  let [last, stride] = [start, 1];
  for (; last + stride < limit && test(last + stride); stride *= 2) last += stride;
  while ((stride >>= 1) > 0) if (last + stride < limit && test(last + stride)) last += stride;
  return last + 1;
}
