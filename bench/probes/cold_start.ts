// One cold answer in a fresh process: the clock runs from the file's bytes in memory to the value.
// Our modules are loaded by then, but none of their functions has run. JSON.parse has to decode the
// bytes first, as any program that reads a file does. Memory is the growth of the resident set,
// the file's bytes included.

import { JsonDocument } from "../../json/mod.ts";
import { stepsOf } from "../harness/leaves.ts";

export interface ColdStart {
  ms: number;
  memoryBytes: number;
  answer: unknown;
}

interface Job {
  file: string;
  path: string;
}

export function triepack({ file, path, verify }: Job & { verify: boolean }): ColdStart {
  return measure(file, (bytes) => JsonDocument.open(bytes, { verify }).get(path));
}

export function jsonParse({ file, path }: Job): ColdStart {
  const steps = stepsOf(path);
  return measure(file, (bytes) => {
    let node = JSON.parse(new TextDecoder().decode(bytes));
    for (const step of steps) node = node[step];
    return node;
  });
}

function measure(file: string, find: (bytes: Uint8Array) => unknown): ColdStart {
  const before = Deno.memoryUsage().rss;
  const bytes = Deno.readFileSync(file);
  const start = performance.now();
  const answer = find(bytes);
  const ms = performance.now() - start;
  return { ms, memoryBytes: Deno.memoryUsage().rss - before, answer };
}
