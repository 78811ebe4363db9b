// The places within records, such as `.support.chrome` or `.tags[0]`, each parsed once a file.

import { EMPTY_KEY, KeyTree } from "../../core/internal.ts";
import { OPEN, type Spelling } from "../layout.ts";
import type { Step } from "../path.ts";
import { indexEnd, nameEnd, readIndex, readName } from "../read/key_steps.ts";

// With the key tree, these two keep what a file's fields take within 700 KiB.
const MAX_FIELDS = 1 << 11;
const MAX_NAME_BYTES = 64;

/** An object or an array. */
export type Built = Record<Step, unknown>;

/** A place for a value within a record, or the record itself. */
export class Field {
  /** The number of its key; for a container, of its key and the `.` or `[` after it. */
  readonly key: number;
  readonly parent: Holder | undefined;
  readonly step: Step;
  /** No less than the bytes of JSON text that it takes, a string or blob aside. */
  readonly cost: number;
  /** A sibling that is known to come before it. */
  after: Field | undefined = undefined;

  constructor(key: number, parent: Holder | undefined, step: Step) {
    this.key = key;
    this.parent = parent;
    this.step = step;
    this.cost = typeof step === "string" ? step.length + '"":0,'.length : "0,".length;
  }
}

/** A field's object or array. A record has each at most once, so it is built right here. */
export class Holder {
  readonly field: Field;
  readonly isArray: boolean;
  /** What has been built so far, while it is open. */
  built: Built | undefined = undefined;
  last: Field | undefined = undefined;
  count: number = 0;
  /** The sum of its children's keys, which tells most shapes apart. */
  shape: number = 0;
  isSorted: boolean = true;

  constructor(field: Field, isArray: boolean) {
    this.field = field;
    this.isArray = isArray;
  }
}

export class Fields {
  /** Numbers the keys of records, less each record's own path. */
  readonly keys: KeyTree = new KeyTree();
  /** The fields of scalars, by key. */
  readonly scalars: (Field | undefined)[] = [];
  count: number = 0;
  readonly #holders: Map<number, Holder> = new Map();
  readonly #spelling: Spelling;

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  get isFull(): boolean {
    return this.count >= MAX_FIELDS || this.keys.isFull;
  }

  /** Makes the field of a scalar's key, unless there is no room or the key is out of the ordinary. */
  learn(key: number): Field | undefined {
    const path: number[] = [];
    for (let at = key; at !== EMPTY_KEY; at = this.keys.parentOf(at)) path.push(at);
    path.reverse();
    const { length } = path;
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++) bytes[at] = this.keys.lastByteOf(path[at]);

    let holder = this.#holders.get(path[0]) ??
      this.#hold(new Field(path[0], undefined, 0), bytes[0]);
    for (let at = 0, end; this.count < MAX_FIELDS; at = end) {
      end = holder.isArray
        ? indexEnd(bytes, at, length)
        : nameEnd(bytes, at + 1, length, this.#spelling);
      if (end < 0 || end - at > MAX_NAME_BYTES) return undefined;
      const known = end < length ? this.#holders.get(path[end]) : undefined;
      if (known !== undefined) {
        holder = known;
        continue;
      }
      const step = holder.isArray
        ? readIndex(bytes, at, end)
        : readName(bytes, at + 1, end, this.#spelling);
      // To assign the one would set the prototype, and the other would make a vast array.
      if (typeof step === "string" ? step === "__proto__" : step >= MAX_FIELDS) return undefined;
      if (end === length) return this.#keep(new Field(key, holder, step));
      holder = this.#hold(new Field(path[end], holder, step), bytes[end]);
    }
    return undefined;
  }

  #hold(field: Field, separator: number): Holder {
    const holder = new Holder(field, separator === OPEN);
    this.#holders.set(field.key, holder);
    // It takes as much memory as two fields.
    this.count += 2;
    return holder;
  }

  #keep(field: Field): Field {
    while (this.scalars.length <= field.key) this.scalars.push(undefined);
    this.count++;
    return this.scalars[field.key] = field;
  }
}
