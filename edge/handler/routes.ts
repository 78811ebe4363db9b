// Each route is a task that gives the JSON text of its answer, or `undefined` for an absent key.

import { TriePackError } from "../../bitstream/error.ts";
import { fuzzy, MAX_DISTANCE } from "../../core/query/fuzzy.ts";
import { count } from "../../core/query/order.ts";
import { scanRange } from "../../core/query/range.ts";
import type { Cursor } from "../../core/store.ts";
import { END, MORE, type Task } from "../../core/task.ts";
import type { Key, KeyBounds } from "../../core/types.ts";
import {
  entryText,
  isHidden,
  type Listed,
  listedKey,
  listedValue,
  METADATA_KEYS,
} from "../../json/read/listing.ts";
import { lookUp } from "../../json/read/lookup.ts";
import { type Coroutine, toTask, wait } from "../../core/coroutine.ts";
import type { JsonReader } from "../../json/read/reader.ts";
import { keyAfter, nextOf } from "./paging.ts";
import { BadRequest, type Params } from "./params.ts";
import { tooMuch, type Work } from "./work.ts";

const DEFAULT_LIMIT = 100;

/** One request. */
export interface Call {
  readonly reader: JsonReader;
  readonly params: Params;
  readonly work: Work;
  readonly maxLimit: number;
}

export type Route = (call: Call) => Task<string | undefined>;

export function routeAt(path: string): Route | undefined {
  switch (path) {
    case "/get":
      return get;
    case "/search":
      return (call) => toTask(search(call));
    case "/fuzzy":
      return (call) => toTask(nearest(call));
    case "/info":
      return ({ reader }) => () => JSON.stringify(reader.source.store.info);
  }
}

function get({ reader, params, work }: Call): Task<string | undefined> {
  const key = params.required("key");
  const isText = typeof key === "string";
  let path: Task<Listed | undefined> | undefined;
  return () => {
    // Most requests end with this one read.
    const stored = !path && (reader.plain || !isText) ? storedValue(reader, key) : undefined;
    if (stored || !isText) return stored && entryText(key, stored);
    try {
      const found = (path ??= lookUp(reader, key, { maxBytes: work.maxBytes }))();
      return found === MORE ? MORE : found && entryText(key, found);
    } catch (error) {
      const isLarge = error instanceof TriePackError && error.code === "LIMIT";
      throw isLarge ? tooMuch(`${work.maxBytes} bytes`) : error;
    }
  };
}

function* search(call: Call): Coroutine<string> {
  const { reader: { plain, source: { store } }, params, work } = call;
  const limit = limitOf(call);
  const prefix = params.optional("prefix");
  const after = params.optional("after");
  const gt = after ? yield* wait(() => keyAfter(store, after)) : undefined;
  const entries: string[] = [];
  let last: Key;
  /** Adds the entry, or gives `false` if it has to wait for the next page. */
  const add = (cursor: Cursor): boolean => {
    if (entries.length === limit || entries.length > 0 && work.isLow) return false;
    const key = listedKey(cursor);
    entries.push(work.add(entryText(key, listedValue(cursor.value(), plain))));
    last = key;
    return true;
  };

  const parts: KeyBounds[] = plain ? [{}] : [{ lt: METADATA_KEYS.gte }, { gte: METADATA_KEYS.lt }];
  for (const part of parts) {
    const scan = scanRange(store, add, { prefix, gt, ...part });
    const outcome = yield* wait(() => {
      const added = scan();
      return added === true ? MORE : added;
    });
    if (outcome !== END) return listText(entries, yield* wait(() => nextOf(store, last)));
  }
  return listText(entries);
}

function* nearest(call: Call): Coroutine<string> {
  const { reader, params, work } = call;
  const { plain, source: { store } } = reader;
  const query = params.required("q");
  if (typeof query !== "string") throw new BadRequest("Cannot use q: it is not UTF-8");
  const distance = params.count("distance", 0);
  if (distance !== undefined && distance > MAX_DISTANCE) {
    throw new BadRequest(`Cannot use distance: the limit is ${MAX_DISTANCE}`);
  }
  const limit = limitOf(call);
  const hidden = plain ? 0 : yield* wait(count(store, METADATA_KEYS));
  const matches = yield* wait(fuzzy(store, query, { distance, limit: limit + hidden }));
  const entries: string[] = [];
  for (const match of matches) {
    if (entries.length === limit) break;
    if (work.isFull) throw tooMuch(`${work.maxBytes} bytes`);
    // A match has lost its value's type, on which the JSON text depends.
    const value = yield* wait(() => storedValue(reader, match.key));
    if (value) entries.push(work.add(entryText(match.key, value, { distance: match.distance })));
  }
  return listText(entries);
}

/** The value that lists show under this key. */
function storedValue(reader: JsonReader, key: Key): Listed | undefined {
  if (isHidden(key, reader.plain)) return undefined;
  const slot = typeof key === "string"
    ? reader.storedSlot(key)
    : reader.source.store.get(key, key.length);
  return slot && listedValue(slot, reader.plain);
}

function limitOf({ params, maxLimit }: Call): number {
  return Math.min(params.count("limit", 1) ?? DEFAULT_LIMIT, maxLimit);
}

function listText(entries: string[], next?: string): string {
  const more = next === undefined ? "" : `,"next":${JSON.stringify(next)}`;
  return `{"entries":[${entries.join(",")}]${more}}`;
}
