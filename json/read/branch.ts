// Finds what lies at a path. A container with contents has no key of its own, only keys that start
// with its path.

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
}

/** The container whose path is the first `length` bytes of `prefix`. The root's is empty. */
export function containerAt(
  source: Source,
  steps: readonly Step[],
  kind: number,
  prefix: Uint8Array,
  length: number,
): Container {
  if (steps.length === 0) return { source, steps, kind, prefix, shared: 0, at: 0 };
  prefix[length] = kind === OBJECT ? DOT : OPEN;
  const shared = length + 1;
  return { source, steps, kind, prefix, shared, at: kind === OBJECT ? shared : length };
}

/** Where the keys of an object below the root would lie, if the file can hold its path. */
export function objectAt(
  source: Source,
  key: PathKey,
  steps: readonly Step[],
): Container | undefined {
  const length = source.spelling === "flat" ? -1 : key.ofSteps(steps);
  if (length < 0) return undefined;
  const prefix = new Uint8Array(length + 1 + MAX_INDEX_BYTES);
  for (let i = 0; i < length; i++) prefix[i] = key.bytes[i];
  return containerAt(source, steps, OBJECT, prefix, length);
}

export function* findBranch(
  source: Source,
  key: PathKey,
  steps: readonly Step[],
): Coroutine<Branch | undefined> {
  if (steps.length === 0) {
    if (source.root === SCALAR) corrupt("its JSON document lacks its one value");
    const root = containerAt(source, steps, source.root, new Uint8Array(MAX_INDEX_BYTES), 0);
    const cursor = source.store.cursor();
    yield* wait(() => cursor.seek(root.prefix, 0));
    return { ...root, cursor };
  }
  const object = objectAt(source, key, steps);
  if (object === undefined) return undefined;
  const { prefix } = object;
  const length = object.shared - 1;
  const cursor = source.store.cursor();
  const kind = yield* wait(() => {
    // `.` sorts below `[`, so this seek mostly lands on a first item too, or proves there is none.
    prefix[length] = DOT;
    const found = cursor.seek(prefix, length + 1) && startsWith(cursor, prefix, length);
    return found ? locate(cursor, prefix, length) : undefined;
  });
  return kind ? { ...containerAt(source, steps, kind, prefix, length), cursor } : undefined;
}

/**
 * Moves to the first key of the value at a path, and returns its kind. The cursor must be on a key
 * that starts with the path, and not past that value. It may overwrite the two bytes after the path.
 */
export function locate(cursor: Cursor, path: Uint8Array, length: number): number | undefined {
  if (cursor.length === length) return SCALAR;
  // Longer names may lie before an object's keys, and between those and an array's.
  for (let byte; (byte = cursor.key[length]) !== OPEN;) {
    if (byte === DOT) return OBJECT;
    if (byte > OPEN || !cursor.skip(length, byte < DOT ? DOT : OPEN)) return undefined;
    if (cursor.shared < length) return undefined;
  }
  // Without escapes, a name such as `a[!` may lie before the items of `a`.
  const isArray = indexEnd(cursor.key, length, cursor.length) >= 0 ||
    seekItem(cursor, path, length);
  return isArray ? ARRAY : undefined;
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
