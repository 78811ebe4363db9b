// Searches. Each gives places in key order, so a result costs nothing until its rows are shown.
//
// A document's keys are paths with escapes, while its tree shows bare names. So what is typed is
// also tried as the tree would show it.

import {
  type Coroutine,
  count,
  type Cursor,
  END,
  intervalOf,
  keyBytes,
  MORE,
  run,
  type Task,
  toTask,
  wait,
} from "../../core/internal.ts";
import type { Key } from "../../core/mod.ts";
import {
  Catalog,
  escapeName,
  type JsonReader,
  listedKey,
  METADATA_KEYS,
  parsePath,
  PathKey,
} from "../../json/internal.ts";
import { readEscapes } from "../escaped_text.ts";
import type { Matches } from "../protocol.ts";

/** The most matches of a search that has to keep each. */
const MAX_MATCHES = 1000;

export interface Selection extends Matches {
  /** The place in the file of a match. */
  rankAt(index: number): number;
  distanceAt?(index: number): number;
}

/**
 * The keys that start with the text. Failing that, its escapes are read; then it is read as a path;
 * and last as the beginning of a name at any depth.
 */
export function byPrefix(reader: JsonReader, text: string): Task<Selection> {
  const [asTyped, asName] = spellings(reader, text);
  let found = startingWith(reader, asTyped);
  if (asName?.startsWith(asTyped) === false) found = join(found, startingWith(reader, asName));
  if (found.count === 0) found = startingWith(reader, readEscapes(text));
  if (found.count > 0 || reader.plain) return () => found;
  const steps = parsePath(text);
  const key = new PathKey(reader.source);
  const length = typeof steps === "number" ? -1 : key.ofSteps(steps);
  if (length > 0) found = startingWith(reader, key.bytes.slice(0, length));
  return found.count > 0 ? () => found : byInnerName(reader, asName ?? asTyped);
}

/** The text, and if that differs, how the file's keys would spell a name like it. */
function spellings({ source }: JsonReader, text: string): string[] {
  const isEscaped = source.spelling === "escaped" && text !== "";
  return [...new Set([text, isEscaped ? escapeName(text) : text])];
}

function startingWith({ source: { store }, plain }: JsonReader, prefix: Key): Selection {
  const first = run(count(store, { lt: intervalOf({ prefix }).lower }));
  const hidden = plain ? 0 : run(count(store, { prefix, ...METADATA_KEYS }));
  const beforeHidden = run(count(store, { prefix, lt: METADATA_KEYS.gte }));
  return {
    count: run(count(store, { prefix })) - hidden,
    isCut: false,
    rankAt: (index) => first + index + (index < beforeHidden ? 0 : hidden),
  };
}

function join(a: Selection, b: Selection): Selection {
  return {
    count: a.count + b.count,
    isCut: false,
    rankAt: (index) => index < a.count ? a.rankAt(index) : b.rankAt(index - a.count),
  };
}

/** Nothing indexes the names below the top, so this reads every key. */
function byInnerName(reader: JsonReader, name: string): Task<Selection> {
  const ifMatching = (cursor: Cursor): string | undefined => {
    const key = listedKey(cursor);
    return typeof key === "string" && key.includes(`.${name}`) ? key : undefined;
  };
  const scan = new Catalog(reader).scan(ifMatching, {});
  const keys: string[] = [];
  return () => {
    const key = keys.length > MAX_MATCHES ? END : scan();
    if (typeof key === "string") keys.push(key);
    return key === END ? selectionOf(reader, keys) : MORE;
  };
}

/** The keys nearest the text. In a document a key need only start near it, as a path's keys do. */
export function nearest(reader: JsonReader, text: string, distance: number): Task<Selection> {
  const rules = { ignoreCase: true, transpositions: true, prefix: !reader.plain };
  const options = { distance, limit: MAX_MATCHES + 1, ...rules };
  function* search(): Coroutine<Selection> {
    const matches = [];
    for (const query of spellings(reader, text)) {
      matches.push(...yield* wait(new Catalog(reader).fuzzy(query, options, () => null)));
    }
    const distances = new Map<string, number>();
    for (const { key, distance } of matches.sort((a, b) => a.distance - b.distance)) {
      if (!distances.has(key)) distances.set(key, distance);
    }
    const keys = [...distances.keys()];
    return { ...selectionOf(reader, keys), distanceAt: (index) => distances.get(keys[index])! };
  }
  return toTask(search());
}

function selectionOf({ source: { store } }: JsonReader, keys: readonly string[]): Selection {
  return {
    count: Math.min(keys.length, MAX_MATCHES),
    isCut: keys.length > MAX_MATCHES,
    rankAt(index: number): number {
      const key = keyBytes(keys[index])!;
      return store.indexOf(key, key.length);
    },
  };
}
