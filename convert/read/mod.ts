import { bytesOf, overall, Workspace } from "../../core/internal.ts";
import type { BuildOptions, Built } from "../../json/internal.ts";
import type { JsonEncodeOptions } from "../../json/mod.ts";
import { Collector } from "../collector.ts";
import { read as readTable } from "./csv/mod.ts";
import { gunzipped } from "./gzip.ts";
import { buildDocument } from "./json/document.ts";
import { isKeyed, readJsonLines, readKeyedArray } from "./json/entries.ts";
import { read as readLines } from "./lines.ts";
import { Normalizer } from "./normalizer.ts";
import { paced } from "./paced.ts";
import type { ReadOptions, Warn } from "./reader.ts";
import { readPassages } from "./text.ts";

/** Reads an input of any kind and size once, and builds its file within a workspace. */
export async function buildInput(
  input: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  build: BuildOptions,
  warn: Warn,
): Promise<Built> {
  const { kind } = options;
  const { format, keepOrder, workspace } = build;
  const chunks = paced(gunzipped(input, options.gunzip), workspace);
  if (kind === "json" && !isKeyed(options)) return await buildDocument(chunks, options, build);

  const into = new Collector(workspace, keepOrder);
  if (kind === "json") await readKeyedArray(chunks, options, keepOrder, into);
  else {
    const passages = readPassages(chunks, options.encoding);
    const reading = { options, normalizer: new Normalizer(options.form, options.trim), into, warn };
    if (kind === "jsonl") await readJsonLines(passages, options, keepOrder, into);
    else if (kind === "lines") await readLines(passages, reading);
    else await readTable(passages, reading);
  }
  if (into.isEmpty) warn("found no entries");
  return await into.finish(format);
}

/** `buildInput` in memory, on this thread. `repeats` counts the keys that gave way to a later one. */
export async function encodeInput(
  input: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  { format = "classic", keyOrder, onProgress }: JsonEncodeOptions,
  warn: Warn,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; repeats: number }> {
  const workspace = new Workspace({ report: onProgress && overall((done) => onProgress(done)) });
  const build = { format, keepOrder: keyOrder === "source", workspace };
  const { file, repeats } = await buildInput(input, options, build, warn);
  const bytes = bytesOf(file);
  onProgress?.(1);
  return { bytes, repeats };
}
