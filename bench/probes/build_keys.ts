import { Buffer } from "node:buffer";
import type { Format } from "../../core/types.ts";
import { Dict, encode, encodeKeys, type Key } from "../../mod.ts";
import * as generated from "../harness/generated.ts";
import { readLines } from "../harness/lines.ts";
import { timeJob } from "../harness/timing.ts";

export interface KeysBuild {
  keys: number;
  /** The keys' own bytes, with nothing between them. */
  keyBytes: number;
  bytes: number;
  encodeMs: number;
}

interface Options {
  format: Format;
  /** Gives each key its line number as a value. */
  numbered?: boolean;
  budgetMs?: number;
  output?: string;
}

/** Builds from the first `share` of a file's lines. */
export function fromFile(job: Options & { path: string; share?: number }): KeysBuild {
  const keys = readLines(job.path);
  keys.length = Math.round(keys.length * (job.share ?? 1));
  return build(keys, keys, job);
}

/** Builds from unsorted keys that do not compress. */
export function fromRandom(job: Options & { shape: "uuids" | "hashes"; count: number }): KeysBuild {
  if (job.shape === "uuids") {
    const keys = generated.uuids(job.count);
    return build(keys, keys.toSorted(), job);
  }
  const keys = generated.hashes(job.count);
  return build(keys, keys.toSorted(Buffer.compare), job);
}

function build(keys: Key[], sorted: Key[], options: Options): KeysBuild {
  const { format, numbered = false, budgetMs, output } = options;
  const entries = numbered ? keys.map((key, line): [Key, number] => [key, line]) : undefined;
  const { ms, result } = timeJob(
    () => entries ? encode(entries, { format }) : encodeKeys(keys, { format }),
    budgetMs,
  );
  readBack(Dict.open(result), sorted, numbered);
  if (output !== undefined) Deno.writeFileSync(output, result);
  const keyBytes = keys.reduce((sum, key) => sum + Buffer.byteLength(key), 0);
  return { keys: keys.length, keyBytes, bytes: result.length, encodeMs: ms };
}

function readBack(dict: Dict, sorted: Key[], numbered: boolean): void {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let line = 0;
  for (const [key, { value }] of dict.rawEntries()) {
    const expected = sorted[line] ?? "";
    const sameKey = typeof expected === "string"
      ? decoder.decode(key) === expected
      : Buffer.compare(key, expected) === 0;
    if (!sameKey || value !== (numbered ? line : null)) {
      throw new Error(`Cannot read the keys back: entry ${line} differs from the input`);
    }
    line++;
  }
  if (line !== sorted.length) {
    throw new Error(`Cannot read the keys back: found ${line}, expected ${sorted.length}`);
  }
}
