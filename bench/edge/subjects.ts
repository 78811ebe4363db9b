// The files that are read by ranges, and the queries for each.

import { Dict, Encoder } from "../../core/mod.ts";
import { RemoteDict, RemoteJsonDocument, type RemoteOptions } from "../../edge/mod.ts";
import { JsonDocument } from "../../json/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { readLines } from "../harness/lines.ts";
import type { Input, Workbench } from "../harness/workbench.ts";

export const RANDOM = "random10m";
const RANDOM_KEYS = 10_000_000;
const KEY_LETTERS = 16;
const QUERIES = 5000;

export interface Getter<T = unknown> {
  get(query: string): T;
}

export interface Subject {
  readonly name: string;
  /** The file, in the workbench's folder. */
  readonly path: string;
  /** Keys, or the paths of leaves, drawn from the whole file. */
  readonly queries: string[];
  /** The same file in memory, which every answer is compared with. */
  readonly local: Getter;
  open(url: string, options: RemoteOptions): Promise<Getter<Promise<unknown>>>;
}

export async function corpusSubject(bench: Workbench, input: Input): Promise<Subject> {
  const isKeys = input.kind === "keys";
  const { output } = await (isKeys ? bench.keys(input, "dense") : bench.document(input, "dense"));
  return {
    name: input.name,
    path: output,
    queries: readLines(await bench.queries(input)).slice(0, QUERIES),
    local: (isKeys ? Dict : JsonDocument).open(Deno.readFileSync(output)),
    open: isKeys ? RemoteDict.open : RemoteJsonDocument.open,
  };
}

/** Seeded random keys, each with its number as a value. `kept` is a file to reuse, or to make. */
export function randomSubject(bench: Workbench, kept: string | undefined): Subject {
  const path = bench.file(`${RANDOM}.trp`);
  const bytes = readKept(kept) ?? encodeRandom();
  for (const file of new Set([path, kept ?? path])) Deno.writeFileSync(file, bytes);
  const local = Dict.open(bytes);
  const random = new Random(2);
  const queries = Array.from({ length: QUERIES }, () => local.at(random.below(RANDOM_KEYS))![0]);
  return { name: RANDOM, path, queries, local, open: RemoteDict.open };
}

function readKept(path: string | undefined): Uint8Array | undefined {
  try {
    return path === undefined ? undefined : Deno.readFileSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

function encodeRandom(): Uint8Array {
  const random = new Random(1);
  const encoder = new Encoder({ format: "dense" });
  const key = new Uint8Array(KEY_LETTERS);
  for (let number = 0; number < RANDOM_KEYS; number++) {
    for (let i = 0; i < KEY_LETTERS; i++) key[i] = 0x61 + random.below(26);
    encoder.add(key, number);
  }
  return encoder.build();
}
