// The queries of a JSON document, as tasks. `JsonDocument` runs them at once, and the remote reader
// as their bytes arrive. Any number may be in progress on one reader.

import type { Cell } from "../core/cell.ts";
import { checkCount } from "../core/checks.ts";
import type { Store } from "../core/store.ts";
import type { Task } from "../core/task.ts";
import { OBJECT } from "./layout.ts";
import { stepsOf } from "./path.ts";
import { arrayLength } from "./read/array_length.ts";
import { type Branch, findBranch, readWhole } from "./read/branch.ts";
import { Budget } from "./read/budget.ts";
import { leafType, leafValue } from "./read/leaf.ts";
import { memberNames } from "./read/members.ts";
import { PathKey } from "./read/path_key.ts";
import { rebuild } from "./read/rebuild.ts";
import { type Script, toTask, wait } from "./read/script.ts";
import { readSource, type Source } from "./read/source.ts";
import { ValueMaker } from "./read/value_maker.ts";
import type { JsonPath, JsonType } from "./types.ts";

/** Reads the metadata of any file, be it a document or a plain dictionary. */
export function openReader(store: Store, maxBytes?: number): Task<JsonReader> {
  if (maxBytes !== undefined) checkCount("maxBytes", maxBytes);
  return () => new JsonReader(readSource(store), maxBytes);
}

export class JsonReader {
  readonly source: Source;
  /** Whether the file has no `\x01root`: its keys are then names, and its blobs just bytes. */
  readonly plain: boolean;
  readonly maxBytes: number | undefined;
  readonly #key: PathKey;

  constructor(source: Source, maxBytes: number | undefined) {
    this.source = source;
    this.plain = source.spelling === "flat";
    this.maxBytes = maxBytes;
    this.#key = new PathKey(source);
  }

  get(path: JsonPath): Task<unknown> {
    let rest: Task<unknown> | undefined;
    return () => {
      const value = rest === undefined ? this.getLeaf(path) : undefined;
      return value !== undefined ? value : (rest ??= this.getBranch(path))();
    };
  }

  /** The first half of `get`, a single read: the value that has this path as its key. */
  getLeaf(path: JsonPath): unknown {
    const cell = this.cell(path);
    return cell === undefined ? undefined : leafValue(cell, this.plain);
  }

  /** The second half of `get`: the container whose keys start with this path. */
  getBranch(path: JsonPath): Task<unknown> {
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
  cell(path: JsonPath): Cell | undefined {
    const length = this.#key.ofPath(path);
    return length < 0 ? undefined : this.source.store.get(this.#key.bytes, length);
  }

  /** The value stored under a key as it is spelt in the file, in one read. */
  storedCell(key: string): Cell | undefined {
    const length = this.#key.ofText(key, 0);
    return length < 0 ? undefined : this.source.store.get(this.#key.bytes, length);
  }

  branch(path: JsonPath): Script<Branch | undefined> {
    return findBranch(this.source, this.#key, stepsOf(path));
  }

  *#rebuild(path: JsonPath): Script<unknown> {
    const branch = yield* this.branch(path);
    if (branch === undefined) return undefined;
    return yield* readWhole(branch, rebuild(branch, new ValueMaker(this.plain), this.#budget()));
  }

  *#hasBranch(path: JsonPath): Script<boolean> {
    return (yield* this.branch(path)) !== undefined;
  }

  /** The type of the value stored under a path, or else the container there. */
  *#find(path: JsonPath): Script<JsonType | Branch | undefined> {
    const cell = yield* wait(() => this.cell(path));
    return cell === undefined ? yield* this.branch(path) : leafType(cell, this.plain);
  }

  *#typeOf(path: JsonPath): Script<JsonType | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found;
    return found.kind === OBJECT ? "object" : "array";
  }

  *#keys(path: JsonPath): Script<string[] | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found === "object" ? [] : undefined;
    return found.kind === OBJECT ? yield* this.#names(found) : undefined;
  }

  *#length(path: JsonPath): Script<number | undefined> {
    const found = yield* this.#find(path);
    if (typeof found !== "object") return found === "object" || found === "array" ? 0 : undefined;
    if (found.kind !== OBJECT) return yield* arrayLength(found);
    if (this.plain) return this.source.store.info.keys;
    return (yield* this.#names(found)).length;
  }

  #names(object: Branch): Script<string[]> {
    return readWhole(object, memberNames(object, this.#budget()));
  }

  #budget(): Budget {
    return new Budget(this.source, this.maxBytes);
  }
}
