// Finds a container that has members. It has no key of its own, only keys that start with its path.

import { sharedLength } from "../../core/bytes.ts";
import { corrupt } from "../../core/faults.ts";
import type { Cursor } from "../../core/store.ts";
import { ARRAY, DOT, MAX_INDEX_BYTES, OBJECT, OPEN, SCALAR, ZERO } from "../layout.ts";
import { describePath, type Step } from "../path.ts";
import { indexEnd } from "./key_steps.ts";
import type { PathKey } from "./path_key.ts";
import { type Script, wait } from "./script.ts";
import type { Source } from "./source.ts";

export interface Branch {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** `OBJECT` or `ARRAY`. */
  readonly kind: number;
  /** Its keys start with the first `shared` bytes of this, which has room for an index more. */
  readonly prefix: Uint8Array;
  readonly shared: number;
  /** Where in its keys a member's name, or an item's `[`, lies. */
  readonly at: number;
  /** On its first key. At the root that may be metadata. */
  readonly cursor: Cursor;
}

export function* findBranch(
  source: Source,
  key: PathKey,
  steps: readonly Step[],
): Script<Branch | undefined> {
  if (steps.length === 0) {
    if (source.root === SCALAR) corrupt("its JSON document lacks its one value");
    const prefix = new Uint8Array(MAX_INDEX_BYTES);
    const cursor = source.store.cursor();
    // Only a plain dictionary can have no keys, and its callers do not read it.
    if (source.store.info.keys > 0 && !(yield* wait(() => cursor.seek(prefix, 0)))) {
      corrupt("it has none of the keys that its header counts");
    }
    return { source, steps, kind: source.root, prefix, shared: 0, at: 0, cursor };
  }
  const length = source.spelling === "flat" ? -1 : key.ofSteps(steps);
  if (length < 0) return undefined;
  const shared = length + 1;
  const prefix = new Uint8Array(shared + MAX_INDEX_BYTES);
  for (let i = 0; i < length; i++) prefix[i] = key.bytes[i];
  prefix[shared] = ZERO;
  const cursor = source.store.cursor();

  const seekItem = (): boolean => {
    prefix[length] = OPEN;
    return cursor.seek(prefix, shared + 1) && startsWith(cursor, prefix, shared) &&
      indexEnd(cursor.key, length, cursor.length) >= 0;
  };
  const seekMember = (): boolean => {
    prefix[length] = DOT;
    return cursor.seek(prefix, shared) && startsWith(cursor, prefix, shared);
  };
  const hasItems = yield* wait(seekItem);
  if (yield* wait(seekMember)) {
    if (hasItems) clash(steps);
    return { source, steps, kind: OBJECT, prefix, shared, at: shared, cursor };
  }
  if (!hasItems) return undefined;
  yield* wait(seekItem);
  return { source, steps, kind: ARRAY, prefix, shared, at: length, cursor };
}

export function startsWith(cursor: Cursor, prefix: Uint8Array, length: number): boolean {
  return sharedLength(cursor.key, cursor.length, prefix, length) === length;
}

export function clash(steps: readonly Step[]): never {
  corrupt(
    `its keys clash at ${describePath(steps)}, as when names with "." or "[" are stored ` +
      "without escapes; Dict lists every key",
  );
}
