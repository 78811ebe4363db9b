// What the command, the handler and the inspector list and search: a file's stored keys, which in a
// document are the paths of its leaves, or the members of one object with their whole values.

import {
  type Coroutine,
  type Cursor,
  END,
  fuzzy,
  type FuzzySearch,
  MORE,
  type OrderedKeys,
  type Reader,
  type Scan,
  scanGlob,
  scanRange,
  type Task,
  toTask,
  wait,
} from "../../core/internal.ts";
import type { FuzzyOptions, Key, KeyRange } from "../../core/mod.ts";
import { METADATA, OBJECT } from "../layout.ts";
import { type MemberKeys, openMembers } from "../members/member_keys.ts";
import { type Step, stepsOf } from "../path.ts";
import { asText } from "./forms.ts";
import { type Entry, type Listed, listedKey, listedValue, METADATA_KEYS } from "./listing.ts";
import type { JsonReader } from "./reader.ts";

/** What users type for the root. */
const ROOT = ".";

export class Catalog {
  readonly keys: OrderedKeys;
  /** Whether its keys are the stored ones, which have indexes. */
  readonly isStored: boolean;
  readonly #reader: JsonReader;
  readonly #members: MemberKeys | undefined;

  /** The stored keys, or with `members` an object's names. */
  constructor(reader: JsonReader, members?: MemberKeys) {
    this.#reader = reader;
    this.#members = reader.plain ? undefined : members;
    this.isStored = this.#members === undefined;
    this.keys = this.#members?.names ?? reader.source.store;
  }

  /** The keys in a range, each with what `read` makes of it. */
  scan<T>(read: Reader<T>, range: KeyRange): Scan<T> {
    const scans = this.#parts(range).map((part) => scanRange(this.keys, read, part));
    return () => {
      const item = scans[0]();
      if (item !== END || scans.length === 1) return item;
      scans.shift();
      return MORE;
    };
  }

  range(range: Omit<KeyRange, "limit">): Scan<Entry> {
    return this.scan(this.entryReader(), range);
  }

  match(glob: string): Scan<Entry> {
    const read = this.entryReader();
    const scan = scanGlob(this.keys, (at) => this.#isMetadata(at) ? undefined : read(at), glob);
    return () => scan() ?? MORE;
  }

  fuzzy<V>(query: string, options: FuzzyOptions, read: Reader<V>): FuzzySearch<V> {
    return fuzzy(this.keys, read, query, options, this.#isMetadata);
  }

  /** Makes a reader of values, for one query. */
  valueReader(): Reader<Listed> {
    const reader = this.#reader;
    return this.#members?.valueReader(asText(reader)) ??
      ((cursor) => listedValue(cursor.value(), reader.plain));
  }

  /** Makes a reader of entries, for one query. */
  entryReader(): Reader<Entry> {
    const read = this.valueReader();
    const readKey = this.#members?.readName ?? listedKey;
    return (cursor) => {
      const value = read(cursor);
      return value === MORE ? MORE : { key: readKey(cursor), ...value };
    };
  }

  get #hasMetadata(): boolean {
    return this.isStored && !this.#reader.plain;
  }

  readonly #isMetadata = ({ key, length }: Cursor): boolean =>
    this.#hasMetadata && length > 0 && key[0] === METADATA;

  /** A range less the metadata, of which there can be a key for each object. */
  #parts(range: KeyRange): KeyRange[] {
    if (!this.#hasMetadata) return [range];
    const { lt, gte } = range;
    const parts = [
      { ...range, lt: lt !== undefined && firstByte(lt) < METADATA ? lt : METADATA_KEYS.gte },
      { ...range, gte: gte !== undefined && firstByte(gte) > METADATA ? gte : METADATA_KEYS.lt },
    ];
    return range.reverse ? parts.reverse() : parts;
  }
}

function firstByte(key: Key): number {
  return key.length === 0 ? -1 : typeof key === "string" ? key.charCodeAt(0) : key[0];
}

/** The steps to what a user typed: `.` for the root, else a top-level name, else a path. */
export function resolvePath(reader: JsonReader, text: string): Task<readonly Step[]> {
  function* resolve(): Coroutine<readonly Step[]> {
    if (text === ROOT) return [];
    return (yield* wait(reader.has([text]))) ? [text] : stepsOf(text);
  }
  return toTask(resolve());
}

/** The members of the object at a path, or `undefined` if there is no object there. */
export function membersAt(reader: JsonReader, steps: readonly Step[]): Task<Catalog | undefined> {
  const open = openMembers(reader, steps);
  return () => {
    const members = open();
    return members === MORE ? MORE : members && new Catalog(reader, members);
  };
}

/** Whether a search that finds no leaf has top-level names to try. */
export function hasNames(reader: JsonReader): boolean {
  return !reader.plain && reader.source.root === OBJECT;
}
