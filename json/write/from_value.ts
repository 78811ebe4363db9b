// Reads a JavaScript value as `JSON.stringify` does, but refuses what that would silently lose.

import { describe } from "../../core/internal.ts";
import { ARRAY, MAX_DEPTH, OBJECT, tooDeep } from "../layout.ts";
import { describePath, type Step } from "../path.ts";
import { Tape } from "./tape.ts";

/** A container that is being read. */
interface Visit {
  readonly container: Record<Step, unknown>;
  /** An object's names; an array has none. */
  readonly names: string[] | undefined;
  readonly count: number;
  /** The place of the child that is being read. */
  place: number;
}

export function tapeOfValue(root: unknown, keepOrder: boolean): Tape {
  const tape = new Tape(keepOrder);
  const visits: Visit[] = [];
  const around = new Set<object>();

  const refuse = (state: string): never => {
    const path = describePath(visits.map(({ names, place }) => names?.[place] ?? place));
    throw new TypeError(`Cannot encode JSON: ${path} ${state}`);
  };
  const add = (value: unknown): void => {
    if (addScalar(tape, value)) return;
    if (!isContainer(value)) return refuse(`is ${describe(value)}, which JSON cannot hold`);
    if (around.has(value)) refuse("makes a cycle: it is one of the containers around it");
    if (visits.length === MAX_DEPTH) tooDeep("encode JSON");
    const names = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (names ?? value as unknown as unknown[]).length;
    around.add(value);
    visits.push({ container: value, names, count, place: -1 });
    tape.open(names === undefined ? ARRAY : OBJECT);
  };

  add(resolveValue(root, ""));
  while (visits.length > 0) {
    const visit = visits[visits.length - 1];
    const { container, names } = visit;
    const place = ++visit.place;
    if (place === visit.count) {
      visits.pop();
      around.delete(container);
      tape.close();
    } else if (names === undefined) add(resolveValue(container[place], place) ?? null);
    else {
      const value = resolveValue(container[names[place]], names[place]);
      if (value === undefined) continue;
      tape.name(names[place]);
      add(value);
    }
  }
  return tape;
}

/** Applies `toJSON`, and unwraps a boxed primitive. */
export function resolveValue(value: unknown, step: Step): unknown {
  if (typeof value !== "function" && (typeof value !== "object" || value === null)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  const own = typeof toJSON === "function" ? toJSON.call(value, String(step)) : value;
  const boxed = own instanceof Number || own instanceof String || own instanceof Boolean ||
    own instanceof BigInt;
  return boxed ? own.valueOf() : own;
}

function addScalar(tape: Tape, value: unknown): boolean {
  if (typeof value === "string") tape.string(value);
  else if (typeof value === "bigint") tape.integer(value);
  else {
    const { values } = tape;
    if (value === null) values.addNull();
    else if (typeof value === "boolean") values.addBool(value);
    else if (typeof value !== "number" || !Number.isFinite(value)) return false;
    else if (Number.isSafeInteger(value) && !Object.is(value, -0)) values.addInt(value);
    else values.addFloat64(value);
    tape.leaf();
  }
  return true;
}

/** A `Map`, `RegExp`, typed array and the like hold what a list of members would lose. */
export function isContainer(value: unknown): value is Record<Step, unknown> {
  if (typeof value !== "object" || value === null) return false;
  if (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) return true;
  if (Object.prototype.toString.call(value) === "[object Object]") return true;
  return !(Symbol.iterator in value || value instanceof Error) && Object.keys(value).length > 0;
}
