// One object of a document as ordered keys, on which every query of `core/query/` runs as it is.

import {
  checkOptions,
  type Coroutine,
  count,
  type Cursor,
  decodeUtf8,
  END,
  keyBytes,
  MORE,
  notAKey,
  orderBytes,
  type OrderedKeys,
  type Reader,
  readKey,
  type Scan,
  scanRange,
  type Task,
  toTask,
} from "../../core/internal.ts";
import type { Key, KeyBounds, KeyRange } from "../../core/mod.ts";
import { decodeName } from "../escapes.ts";
import { type Step, stepsOf } from "../path.ts";
import { clash, type Container } from "../read/branch.ts";
import type { Form } from "../read/forms.ts";
import type { JsonReader } from "../read/reader.ts";
import type { JsonPath } from "../types.ts";
import { NameCursor } from "./name_cursor.ts";

/** The members of the object at a path, or `undefined` if there is no object there. */
export function openMembers(reader: JsonReader, path: JsonPath = ""): Task<MemberKeys | undefined> {
  const steps = [...stepsOf(path)];
  function* open(): Coroutine<MemberKeys | undefined> {
    const object = yield* reader.object(steps);
    return object && new MemberKeys(reader, object);
  }
  return toTask(open());
}

export class MemberKeys {
  readonly reader: JsonReader;
  /** The names, unescaped and in the order of their UTF-8. A plain dictionary's are its keys. */
  readonly names: OrderedKeys;
  /** Reads the name that a cursor on `names` is on. */
  readonly readName: (cursor: Cursor) => string;
  readonly object: Container;
  /** The cursor of a listing that has ended. To make one costs as much as several of its moves. */
  #spare: NameCursor | undefined;

  constructor(reader: JsonReader, object: Container) {
    this.reader = reader;
    this.names = reader.plain
      ? reader.source.store
      : { cursor: (mayStopShort?: boolean) => new NameCursor(object, mayStopShort) };
    this.readName = reader.plain ? readKey : readName;
    this.object = object;
  }

  /** Makes a reader of whole values, for one query. It rebuilds a container in several steps. */
  valueReader<V>(form: Form<V>): Reader<V> {
    if (this.reader.plain) return (cursor) => form.leaf(cursor.value());
    let pending: Task<V | undefined> | undefined;
    return (cursor) => {
      if (pending === undefined) {
        const slot = (cursor as NameCursor).scalarAtHand();
        if (slot !== undefined) return form.leaf(slot);
        pending = form.at([...this.object.steps, readName(cursor)]);
      }
      const value = pending();
      if (value !== MORE) pending = undefined;
      return value === undefined ? clash([...this.object.steps, readName(cursor)]) : value;
    };
  }

  /** Makes a reader of entries, for one query. Like `floor`, it can give names as bytes. */
  entryReader<V, K = string>(form: Form<V>, like: Key = ""): Reader<[K, V]> {
    const read = this.valueReader(form);
    const isText = typeof like === "string";
    return (cursor) => {
      const value = read(cursor);
      if (value === MORE) return MORE;
      return [(isText ? this.readName(cursor) : cursor.key.slice(0, cursor.length)) as K, value];
    };
  }

  /** Core's scan of a range of `names`, with a cursor that need not look beyond its prefix. */
  scanRange<T>(read: Reader<T>, range: KeyRange = {}): Scan<T> {
    if (this.reader.plain) return scanRange(this.names, read, range);
    const cursor = this.#spare ?? new NameCursor(this.object);
    this.#spare = undefined;
    const scan = scanRange({ cursor: () => cursor }, read, range);
    cursor.fixedBytes = orderBytes(range.prefix ?? "").length;
    let hasEnded = false;
    return () => {
      const item = scan();
      if (item === END && !hasEnded) [this.#spare, hasEnded] = [cursor, true];
      return item;
    };
  }

  has(name: Key): Task<boolean> {
    const { reader } = this;
    if (!reader.plain) return this.#atName(name, false, (steps) => reader.has(steps));
    const key = keyBytes(name);
    return () => key !== undefined && reader.source.store.has(key, key.length);
  }

  get<V>(name: Key, form: Form<V>): Task<V | undefined> {
    if (!this.reader.plain) return this.#atName(name, undefined, form.at);
    const key = keyBytes(name);
    return () => {
      const slot = key && this.reader.source.store.get(key, key.length);
      return slot && form.leaf(slot);
    };
  }

  /** A document has no count of an object's members, so this costs a move for each. */
  count(bounds: KeyBounds = {}): Task<number> {
    if (this.reader.plain) return count(this.reader.source.store, bounds);
    const { prefix, gt, gte, lt, lte } = checkOptions("range", bounds);
    const scan = this.scanRange(() => true, { prefix, gt, gte, lt, lte });
    let total = 0;
    return () => {
      const item = scan();
      if (item === true) total++;
      return item === END ? total : MORE;
    };
  }

  #atName<T>(name: Key, absent: T, query: (steps: Step[]) => Task<T>): Task<T> {
    if (typeof name !== "string" && !(name instanceof Uint8Array)) notAKey(name);
    const text = typeof name === "string" ? name : decodeUtf8(name, 0, name.length);
    return text === undefined ? () => absent : query([...this.object.steps, text]);
  }
}

function readName(cursor: Cursor): string {
  return decodeName(cursor.key, cursor.length) ?? readKey(cursor);
}
