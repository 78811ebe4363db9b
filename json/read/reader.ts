// The queries of a JSON document, as tasks. `JsonDocument` runs them at once, and the remote reader
// as their bytes arrive. Any number may be in progress on one reader.

import {
  checkCount,
  type Coroutine,
  MORE,
  type Store,
  type Task,
  toTask,
  type ValueSlot,
  wait,
} from "../../core/internal.ts";
import { OBJECT } from "../layout.ts";
import { type Step, stepsOf } from "../path.ts";
import { DECLINED, RecordReader } from "../record/record_reader.ts";
import { arrayLength } from "./array_length.ts";
import { type Branch, type Container, findBranch, objectAt, readWhole } from "./branch.ts";
import { Budget } from "./budget.ts";
import { leafType, leafValue } from "./leaf.ts";
import { memberNames } from "./members.ts";
import { PathKey } from "./path_key.ts";
import { rebuild } from "./rebuild.ts";
import { readSource, type Source } from "./source.ts";
import { ValueMaker } from "./value_maker.ts";
import type { JsonPath, JsonType } from "../types.ts";

/**
 * Reads the metadata of any file, be it a document or a plain dictionary. A container with
 * more scalars than `maxLeaves` is refused soon after its rebuilding has begun.
 */
export function openReader(store: Store, maxBytes?: number, maxLeaves?: number): Task<JsonReader> {
  if (maxBytes !== undefined) checkCount("maxBytes", maxBytes);
  return () => new JsonReader(readSource(store), maxBytes, maxLeaves);
}

export class JsonReader {
  readonly source: Source;
  /** Whether the file has no `\x01root`: its keys are then names, and its blobs just bytes. */
  readonly plain: boolean;
  readonly maxBytes: number | undefined;
  readonly #maxLeaves: number | undefined;
  readonly #key: PathKey;
  #records: RecordReader | undefined;
  #gaveRecord: boolean = false;

  constructor(source: Source, maxBytes: number | undefined, maxLeaves?: number) {
    this.source = source;
    this.plain = source.spelling === "flat";
    this.maxBytes = maxBytes;
    this.#maxLeaves = maxLeaves;
    this.#key = new PathKey(source);
  }

  get(path: JsonPath): Task<unknown> {
    let rest: Task<unknown> | undefined;
    return () => {
      if (rest !== undefined) return rest();
      const value = this.getAtOnce(path);
      if (value !== DECLINED) return value;
      rest = this.getInSteps(path);
      return MORE;
    };
  }

  /** What `get` tries first: a scalar or a record, with no task. For the rest it gives `DECLINED`. */
  getAtOnce(path: JsonPath): unknown {
    const length = this.#key.ofPath(path);
    const { bytes } = this.#key;
    // A lookup is the quickest way to a scalar, but is lost on a record. Calls come in runs of each.
    if (length >= 0 && !this.#gaveRecord) {
      const slot = this.source.store.get(bytes, length);
      if (slot !== undefined) return leafValue(slot, this.plain);
    }
    if (length <= 0 || this.plain) return DECLINED;
    const value = (this.#records ??= new RecordReader(this.source, this.maxBytes)).read(
      bytes,
      length,
    );
    this.#gaveRecord = typeof value === "object" && value !== null;
    // A path that was copied unparsed may be malformed.
    if (value === undefined) stepsOf(path);
    return value;
  }

  /** The plain way to any value, of any size. */
  getInSteps(path: JsonPath): Task<unknown> {
    return toTask(this.#rebuild(path));
  }

  has(path: JsonPath): Task<boolean> {
    let rest: Task<boolean> | undefined;
    return () => {
      if (rest === undefined) {
        const length = this.#key.ofPath(path);
        if (length >= 0 && this.source.store.has(this.#key.bytes, length)) return true;
      }
      return (rest ??= toTask(this.#hasBranch(path)))();
    };
  }

  typeOf(path: JsonPath): Task<JsonType | undefined> {
    return toTask(this.#typeOf(path));
  }

  keys(path: JsonPath = ""): Task<string[] | undefined> {
    return toTask(this.#keys(path));
  }

  length(path: JsonPath = ""): Task<number | undefined> {
    return toTask(this.#length(path));
  }

  /** The value stored under a path, in one read. */
  slot(path: JsonPath): ValueSlot | undefined {
    const length = this.#key.ofPath(path);
    return length < 0 ? undefined : this.source.store.get(this.#key.bytes, length);
  }

  /** The value stored under a key as it is spelt in the file, in one read. */
  storedSlot(key: string): ValueSlot | undefined {
    const length = this.#key.ofText(key, 0);
    return length < 0 ? undefined : this.source.store.get(this.#key.bytes, length);
  }

  branch(path: JsonPath): Coroutine<Branch | undefined> {
    return findBranch(this.source, this.#key, stepsOf(path));
  }

  /** Where the keys of the object at a path lie, or would if it were not empty. */
  *object(steps: readonly Step[]): Coroutine<Container | undefined> {
    const found = yield* this.#find(steps);
    if (typeof found === "object") return found.kind === OBJECT ? found : undefined;
    return found === "object" ? objectAt(this.source, this.#key, steps) : undefined;
  }

  /** The length of the array at a path, or `undefined` if there is no array there. */
  *arrayLength(path: JsonPath, isExact?: boolean): Coroutine<number | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found === "array" ? 0 : undefined;
    return found.kind === OBJECT ? undefined : yield* arrayLength(found, isExact);
  }

  /** A count for one call, against the reader's limits. */
  budget(maxBytes: number | undefined = this.maxBytes): Budget {
    return new Budget(this.source, maxBytes, this.#maxLeaves);
  }

  *#rebuild(path: JsonPath): Coroutine<unknown> {
    const slot = yield* wait(() => this.slot(path));
    if (slot !== undefined) return leafValue(slot, this.plain);
    const branch = yield* this.branch(path);
    if (branch === undefined) return undefined;
    return yield* readWhole(branch, rebuild(branch, new ValueMaker(this.plain), this.budget()));
  }

  *#hasBranch(path: JsonPath): Coroutine<boolean> {
    return (yield* this.branch(path)) !== undefined;
  }

  /** The type of the value stored under a path, or else the container there. */
  *#find(path: JsonPath): Coroutine<JsonType | Branch | undefined> {
    const slot = yield* wait(() => this.slot(path));
    return slot === undefined ? yield* this.branch(path) : leafType(slot, this.plain);
  }

  *#typeOf(path: JsonPath): Coroutine<JsonType | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found;
    return found.kind === OBJECT ? "object" : "array";
  }

  *#keys(path: JsonPath): Coroutine<string[] | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found === "object" ? [] : undefined;
    return found.kind === OBJECT ? yield* this.#names(found) : undefined;
  }

  *#length(path: JsonPath): Coroutine<number | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found === "object" || found === "array" ? 0 : undefined;
    if (found.kind !== OBJECT) return yield* arrayLength(found);
    if (this.plain) return this.source.store.info.keys;
    return (yield* this.#names(found)).length;
  }

  #names(object: Branch): Coroutine<string[]> {
    return readWhole(object, memberNames(object, this.budget()));
  }
}
