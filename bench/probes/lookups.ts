// Our queries are JavaScript strings, so turning them into UTF-8 counts as our time; the native
// peers are handed bytes. V8 keeps a string's hash, so Map hashes each query only in the warm-up.

import { Dict } from "../../mod.ts";
import { readLines } from "../harness/lines.ts";
import { timeLoops } from "../harness/timing.ts";

/** Ordered queries cost several lookups each, so they take this many of the queries. */
const ORDERED_QUERIES = 20_000;
const PREFIX_LENGTH = 3;
const COMPLETIONS = 10;

interface Job {
  file: string;
  queries: string;
}

function open(file: string): Dict {
  return Dict.open(Deno.readFileSync(file));
}

function hasLoop(set: { has(key: string): boolean }, keys: string[]): () => number {
  return () => {
    let hits = 0;
    for (let i = 0; i < keys.length; i++) if (set.has(keys[i])) hits++;
    return hits;
  };
}

export function has({ file, queries }: Job): number {
  const keys = readLines(queries);
  return timeLoops(keys.length, { has: hasLoop(open(file), keys) }).has;
}

/** Here `file` is the list of keys itself. */
export function mapHas({ file, queries }: Job): number {
  const map = new Map<string, null>();
  for (const key of readLines(file)) map.set(key, null);
  const keys = readLines(queries);
  return timeLoops(keys.length, { has: hasLoop(map, keys) }).has;
}

/** `file` holds the line number of each key of `source`. */
export function getInteger(job: Job & { source: string }): Record<"has" | "get", number> {
  const dict = open(job.file);
  const keys = readLines(job.queries);
  const lines = lineNumbers(job.source, keys);
  return timeLoops(keys.length, {
    has: hasLoop(dict, keys),
    get() {
      let hits = 0;
      for (let i = 0; i < keys.length; i++) if (dict.get(keys[i]) === lines[i]) hits++;
      return hits;
    },
  });
}

/** The first keys that start as a query does, as a search box would ask for them. */
export function complete({ file, queries }: Job): Record<"has" | "complete", number> {
  const dict = open(file);
  const keys = readLines(queries).slice(0, ORDERED_QUERIES);
  const prefixes = keys.map(prefixOf);
  return timeLoops(keys.length, {
    has: hasLoop(dict, keys),
    complete() {
      let hits = 0;
      for (const prefix of prefixes) {
        let last = "";
        for (const key of dict.keys({ prefix, limit: COMPLETIONS })) last = key;
        if (last.startsWith(prefix)) hits++;
      }
      return hits;
    },
  });
}

export function ranks(
  job: Job & { source: string },
): Record<"has" | "count" | "indexOf" | "at" | "floor", number> {
  const dict = open(job.file);
  const keys = readLines(job.queries).slice(0, ORDERED_QUERIES);
  const prefixes = keys.map(prefixOf);
  const lines = lineNumbers(job.source, keys);
  return timeLoops(keys.length, {
    has: hasLoop(dict, keys),
    count() {
      let hits = 0;
      for (const prefix of prefixes) if (dict.count({ prefix }) > 0) hits++;
      return hits;
    },
    indexOf() {
      let hits = 0;
      for (let i = 0; i < keys.length; i++) if (dict.indexOf(keys[i]) === lines[i]) hits++;
      return hits;
    },
    floor() {
      let hits = 0;
      for (let i = 0; i < keys.length; i++) if (dict.floor(keys[i])?.[0] === keys[i]) hits++;
      return hits;
    },
    at() {
      let hits = 0;
      for (let i = 0; i < keys.length; i++) if (dict.at(lines[i])?.[0] === keys[i]) hits++;
      return hits;
    },
  });
}

function prefixOf(key: string): string {
  return [...key].slice(0, PREFIX_LENGTH).join("");
}

function lineNumbers(source: string, keys: string[]): number[] {
  const lines = new Map(keys.map((key) => [key, -1]));
  readLines(source).forEach((key, line) => lines.has(key) && lines.set(key, line));
  return keys.map((key) => lines.get(key)!);
}
