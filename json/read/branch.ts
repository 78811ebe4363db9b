// Finds a container that has members. It has no key of its own, only keys that start with its path.

import { AdvisedError } from "../../bitstream/error.ts";
import {
  type Coroutine,
  corrupt,
  type Cursor,
  sharedLength,
  type Task,
  wait,
} from "../../core/internal.ts";
import { ARRAY, DOT, MAX_INDEX_BYTES, OBJECT, OPEN, SCALAR, ZERO } from "../layout.ts";
import { describePath, type Step } from "../path.ts";
import { indexEnd } from "./key_steps.ts";
import type { PathKey } from "./path_key.ts";
import type { Source } from "./source.ts";

/** Where the keys of an object or array lie. */
export interface Container {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** `OBJECT` or `ARRAY`. */
  readonly kind: number;
  /** Its keys start with the first `shared` bytes of this, which has room for an index more. */
  readonly prefix: Uint8Array;
  readonly shared: number;
  /** Where in its keys a member's name, or an item's `[`, lies. */
  readonly at: number;
}

export interface Branch extends Container {
  /** On its first key. At the root that may be metadata. */
  readonly cursor: Cursor;
  /** A cursor to reuse for the stored orders. */
  readonly orderCursor?: Cursor;
}

/** Where the keys of an object below the root would lie, if the file can hold its path. */
export function objectAt(
  source: Source,
  key: PathKey,
  steps: readonly Step[],
): Container | undefined {
  const length = source.spelling === "flat" ? -1 : key.ofSteps(steps);
  if (length < 0) return undefined;
  const shared = length + 1;
  const prefix = new Uint8Array(shared + MAX_INDEX_BYTES);
  for (let i = 0; i < length; i++) prefix[i] = key.bytes[i];
  prefix[length] = DOT;
  return { source, steps, kind: OBJECT, prefix, shared, at: shared };
}

export function* findBranch(
  source: Source,
  key: PathKey,
  steps: readonly Step[],
): Coroutine<Branch | undefined> {
  if (steps.length === 0) {
    if (source.root === SCALAR) corrupt("its JSON document lacks its one value");
    const prefix = new Uint8Array(MAX_INDEX_BYTES);
    const cursor = source.store.cursor();
    yield* wait(() => cursor.seek(prefix, 0));
    return { source, steps, kind: source.root, prefix, shared: 0, at: 0, cursor };
  }
  const object = objectAt(source, key, steps);
  if (object === undefined) return undefined;
  const { prefix, shared } = object;
  const length = shared - 1;
  const cursor = source.store.cursor();

  // `.` sorts below `[`, so this seek mostly lands on a first item too, or proves there is none.
  const found = yield* wait(() => cursor.seek(prefix, shared));
  if (!found || !startsWith(cursor, prefix, length) || cursor.key[length] > OPEN) return undefined;
  if (cursor.key[length] === DOT) {
    return { source, steps, kind: OBJECT, prefix, shared, at: shared, cursor };
  }
  prefix[length] = OPEN;
  const isArray = indexEnd(cursor.key, length, cursor.length) >= 0 ||
    (yield* wait(() => seekItem(cursor, prefix, length)));
  return isArray ? { source, steps, kind: ARRAY, prefix, shared, at: length, cursor } : undefined;
}

/**
 * Runs a task that takes a branch's cursor past its end, and then requires that an object is not
 * an array as well. The next key rules that out, unless it too starts with the object's path.
 */
export function* readWhole<T>(branch: Branch, task: Task<T>): Coroutine<T> {
  const result = yield* wait(task);
  const { kind, cursor, prefix, at, steps } = branch;
  const length = at - 1;
  const mayClash = kind === OBJECT && cursor.shared === length && cursor.key[length] <= OPEN;
  if (mayClash && (yield* wait(() => seekItem(cursor, prefix, length)))) clash(steps);
  return result;
}

/** Seeks the first item of an array whose path is the first `length` bytes of `prefix`. */
export function seekItem(cursor: Cursor, prefix: Uint8Array, length: number): boolean {
  prefix[length] = OPEN;
  prefix[length + 1] = ZERO;
  return cursor.seek(prefix, length + 2) && startsWith(cursor, prefix, length) &&
    indexEnd(cursor.key, length, cursor.length) >= 0;
}

export function startsWith(cursor: Cursor, prefix: Uint8Array, length: number): boolean {
  return sharedLength(cursor.key, cursor.length, prefix, length) === length;
}

export function clash(steps: readonly Step[]): never {
  const problem = `Cannot read file: its keys clash at ${describePath(steps)}, as when names ` +
    'with "." or "[" are stored without escapes';
  throw new AdvisedError("CORRUPT", problem, "rawBytes", "Dict lists every key");
}
