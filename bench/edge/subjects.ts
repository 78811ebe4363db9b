// The files that are read remotely, and the queries for each.

import { Dict, encode } from "../../core/mod.ts";
import { RemoteDict, RemoteJsonDocument, type RemoteOptions } from "../../edge/mod.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { Random } from "../../tests/support/random.ts";
import { CORPORA } from "../harness/corpora.ts";
import { readLines } from "../harness/lines.ts";
import { deno, ROOT, run } from "../harness/system.ts";
import type { Workbench } from "../harness/workbench.ts";

/** english has each word's line number as its value, and wide is some of its words with blobs. */
export const SUBJECTS: readonly string[] = ["english", "wide", "bcd", "random"];

const QUERIES = 5000;
const PART_SIZE = "128K";
const WIDE_EVERY = 6;
const WIDE_VALUE_BYTES = 250;
const RANDOM_KEYS = 2_000_000;
const RANDOM_LETTERS = 16;

export interface Getter<T = unknown> {
  get(query: string): T;
}

export interface Subject {
  readonly name: string;
  /** The file is `NAME.trp` in the workbench's folder, and its parts are in `NAME/`. */
  readonly path: string;
  readonly bytes: number;
  /** Whether its keys are words, which suit a fuzzy search. */
  readonly isWords: boolean;
  /** Keys, or the paths of leaves, drawn from the whole file. */
  readonly queries: string[];
  /** The same file in memory, which every answer is compared with. */
  readonly local: Getter;
  open(url: string, options: RemoteOptions): Promise<Getter<Promise<unknown>>>;
}

/** Builds and splits a subject's file, unless its corpus is not installed. */
export async function makeSubject(bench: Workbench, name: string): Promise<Subject | undefined> {
  const corpus = name === "wide" ? "english" : name;
  const [input] = await bench.installed(CORPORA.filter(({ name }) => name === corpus));
  if (input === undefined && name !== "random") return undefined;
  const isDocument = input?.kind === "json";
  const file = isDocument
    ? encodeJson(JSON.parse(Deno.readTextFileSync(input.path)), { format: "dense" })
    : encode(input ? wordEntries(readLines(input.path), name) : randomEntries(), {
      format: "dense",
    });
  const path = bench.file(`${name}.trp`);
  Deno.writeFileSync(path, file);
  const split = ["split", path, "-o", bench.file(name), "--size", PART_SIZE];
  await run(deno("run", "--quiet", "-A", `${ROOT}cli.ts`, ...split));

  const facts = { name, path, bytes: file.length, isWords: corpus === "english" };
  if (isDocument) {
    const queries = readLines(await bench.queries(input)).slice(0, QUERIES);
    return { ...facts, queries, local: JsonDocument.open(file), open: RemoteJsonDocument.open };
  }
  const local = Dict.open(file);
  const random = new Random(2);
  const queries = Array.from({ length: QUERIES }, () => local.at(random.below(local.size))![0]);
  return { ...facts, queries, local, open: RemoteDict.open };
}

function wordEntries(words: string[], name: string): [string, number | Uint8Array][] {
  if (name !== "wide") return words.map((word, line) => [word, line]);
  const random = new Random(1);
  const some = words.filter((_, line) => line % WIDE_EVERY === 0);
  return some.map((word) => [word, random.bytes(WIDE_VALUE_BYTES)]);
}

/** Seeded random keys, each with its number as a value. */
function* randomEntries(): Generator<[Uint8Array, number]> {
  const random = new Random(1);
  for (let number = 0; number < RANDOM_KEYS; number++) {
    yield [new Uint8Array(RANDOM_LETTERS).map(() => 0x61 + random.below(26)), number];
  }
}
