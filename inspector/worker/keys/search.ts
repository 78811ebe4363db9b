// Searches. Each gives places in key order, so a result costs nothing until its rows are shown.
//
// A document's keys are paths with escapes, while its tree shows bare names. So a dot in what is
// typed may end a name or lie within one, and both are tried.

import {
  type Coroutine,
  count,
  END,
  intervalOf,
  keyBytes,
  MORE,
  run,
  type Task,
  toTask,
  wait,
} from "../../../core/internal.ts";
import type { Key, KeyBounds } from "../../../core/mod.ts";
import {
  Catalog,
  escapeName,
  type JsonReader,
  listedKey,
  METADATA_KEYS,
  parsePath,
  PathKey,
} from "../../../json/internal.ts";
import { readEscapes } from "../../escaped_text.ts";
import { lengthOf, rankIn, type Span, without } from "./spans.ts";

/** The most matches of a search that has to keep each. */
export const MAX_MATCHES = 1000;

export interface Selection {
  readonly count: number;
  /** Whether there are more than were kept. */
  readonly isCut: boolean;
  /** The place in the file of a match. */
  rankAt(index: number): number;
  distanceAt?(index: number): number;
}

/**
 * The keys that start with the text. Failing that, its escapes are read; then it is read as a path;
 * and last it is looked for from a name at any depth, in either case.
 */
export function byPrefix(reader: JsonReader, text: string): Task<Selection> {
  let found = startingWith(reader, [text, ...spellings(reader, text)]);
  if (found.count === 0) found = startingWith(reader, [readEscapes(text)]);
  if (found.count > 0 || reader.plain) return () => found;
  const steps = parsePath(text);
  const key = new PathKey(reader.source);
  const length = typeof steps === "number" ? -1 : key.ofSteps(steps);
  if (length > 0) found = startingWith(reader, [key.bytes.slice(0, length)]);
  return found.count > 0 ? () => found : byInnerPath(reader, text);
}

/** Each way to spell the text, as a path of bare names, that some key starts with. */
function spellings({ source: { spelling, store } }: JsonReader, text: string): string[] {
  if (spelling !== "escaped") return [];
  let prefixes = [""];
  for (const [part] of text.matchAll(/[.[]|[^.[]+/g)) {
    const ways = part === "." || part === "[" ? [part, escapeName(part)] : [escapeName(part)];
    prefixes = prefixes.flatMap((prefix) => ways.map((way) => prefix + way))
      .filter((prefix) => run(count(store, { prefix })) > 0);
  }
  return prefixes;
}

/** In a document, what lies under a name that was typed in full comes before longer names. */
function startingWith(reader: JsonReader, prefixes: readonly Key[]): Selection {
  const spanOf = (bounds: KeyBounds): Span => {
    const from = run(count(reader.source.store, { lt: intervalOf(bounds).lower }));
    return { from, to: from + run(count(reader.source.store, bounds)) };
  };
  const exact = prefixes.flatMap((path) =>
    reader.plain || typeof path !== "string" || path === ""
      ? []
      : [{ gte: path, lte: path }, { prefix: `${path}.` }, { prefix: `${path}[` }]
  );
  const hidden = reader.plain ? [] : [spanOf(METADATA_KEYS)];
  const spans: Span[] = [];
  for (const bounds of [...exact, ...prefixes.map((prefix) => ({ prefix }))]) {
    spans.push(...without(spanOf(bounds), [...hidden, ...spans]));
  }
  return { count: lengthOf(spans), isCut: false, rankAt: (index) => rankIn(spans, index) };
}

/** Nothing indexes the names below the top, so this reads every key. */
function byInnerPath(reader: JsonReader, text: string): Task<Selection> {
  const literal = text.replace(
    /[\\.[^$*+?(){}|\]]/g,
    (mark) => "\\.[".includes(mark) ? `\\\\?\\${mark}` : `\\${mark}`,
  );
  const starts = new RegExp(`(?:^|\\.)${literal}`, "iu");
  const isWhole = new RegExp(`${starts.source}(?:$|[.[])`, "iu");
  const scan = new Catalog(reader).scan(listedKey, {});
  const [whole, partial]: string[][] = [[], []];
  return () => {
    const key = whole.length > MAX_MATCHES ? END : scan();
    if (key === END) return selectionOf(reader, [...whole, ...partial]);
    if (typeof key !== "string" || !starts.test(key)) return MORE;
    if (isWhole.test(key)) whole.push(key);
    else if (partial.length <= MAX_MATCHES) partial.push(key);
    return MORE;
  };
}

/** The keys nearest the text. In a document a key need only start near it, as a path's keys do. */
export function nearest(reader: JsonReader, text: string, distance: number): Task<Selection> {
  const rules = { ignoreCase: true, transpositions: true, prefix: !reader.plain };
  const options = { distance, limit: MAX_MATCHES + 1, ...rules };
  const asName = reader.source.spelling === "escaped" ? escapeName(text) : text;
  function* search(): Coroutine<Selection> {
    const matches = [];
    for (const query of new Set([text, asName, ...spellings(reader, text)])) {
      matches.push(...yield* wait(new Catalog(reader).fuzzy(query, options, () => null)));
    }
    const isWhole = (key: string): number =>
      reader.plain ? 0 : +/^(?:$|[.[])/.test(key.slice(asName.length));
    matches.sort((a, b) => a.distance - b.distance || isWhole(b.key) - isWhole(a.key));
    const distances = new Map<string, number>();
    for (const { key, distance } of matches) if (!distances.has(key)) distances.set(key, distance);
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
