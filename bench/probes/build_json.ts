// We encode from the document's UTF-8 bytes, parsing included. JSON.parse starts from a string.

import { isDeepStrictEqual } from "node:util";
import type { Format } from "../../core/types.ts";
import { decodeJson, encodeJsonText } from "../../json/mod.ts";
import { timeJob } from "../harness/timing.ts";

export interface JsonBuild {
  bytes: number;
  encodeMs: number;
  decodeMs: number;
}

interface Job {
  path: string;
  format: Format;
  /** Takes only this first part of a document that is an array. */
  share?: number;
  budgetMs?: number;
  output?: string;
}

export function encodeAndDecode({ path, format, share, budgetMs, output }: Job): JsonBuild {
  const text = share === undefined ? Deno.readFileSync(path) : firstPart(path, share);
  const encoded = timeJob(() => encodeJsonText(text, { format }), budgetMs);
  const decoded = timeJob(() => decodeJson(encoded.result), budgetMs && budgetMs / 3);
  if (!isDeepStrictEqual(decoded.result, JSON.parse(new TextDecoder().decode(text)))) {
    throw new Error(`Cannot read ${path} back: the decoded document differs from the input`);
  }
  if (output !== undefined) Deno.writeFileSync(output, encoded.result);
  return { bytes: encoded.result.length, encodeMs: encoded.ms, decodeMs: decoded.ms };
}

export function parseMs({ path }: { path: string }): number {
  const text = Deno.readTextFileSync(path);
  return timeJob(() => JSON.parse(text)).ms;
}

function firstPart(path: string, share: number): Uint8Array {
  const items: unknown[] = JSON.parse(Deno.readTextFileSync(path));
  return new TextEncoder().encode(JSON.stringify(items.slice(0, Math.round(items.length * share))));
}
