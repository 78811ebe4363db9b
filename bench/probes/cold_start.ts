// One cold answer in a fresh process: the clock runs from the file's bytes in memory to the value.
// Our modules are loaded by then, but none of their functions has run. JSON.parse has to decode the
// bytes first, as any program that reads a file does. Memory is the growth of the resident set,
// the file's bytes included.

import { JsonDocument } from "../../json/mod.ts";
import { Table } from "../../table/mod.ts";
import { stepsOf } from "../harness/leaves.ts";
import { RX } from "../harness/peers.ts";
import { canonical, type Steps } from "../harness/records.ts";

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

export interface FirstRecords {
  firstMs: number;
  allMs: number;
  answers: string;
}

export function triepackRecords(
  { file, paths, verify }: { file: string; paths: Steps[]; verify: boolean | "lazy" },
): FirstRecords {
  return measureRecords(file, paths, (bytes) => {
    const doc = JsonDocument.open(bytes, { verify });
    return (path) => doc.get(path);
  });
}

/** Each path is a row's key. */
export function tableRows(
  { file, paths, verify }: { file: string; paths: Steps[]; verify: boolean | "lazy" },
): FirstRecords {
  return measureRecords(file, paths, (bytes) => {
    const table = Table.open(bytes, { verify });
    return (path) => table.get(Number(path[0]));
  });
}

/** RX gives a proxy that reads on demand, so a whole record is a copy of it. */
export async function rxRecords(
  { file, paths, form }: { file: string; paths: Steps[]; form: "text" | "binary" },
): Promise<FirstRecords> {
  const rx = await import(RX);
  const copy = (node: unknown): unknown => {
    if (typeof node !== "object" || node === null) return node;
    if (Array.isArray(node)) return Array.from(node, copy);
    const object: Record<string, unknown> = {};
    for (const name of Object.keys(node)) object[name] = copy(Reflect.get(node, name));
    return object;
  };
  return measureRecords(`${file}.${form}`, paths, (bytes) => {
    const root = form === "text" ? rx.open(bytes) : rx.rxbOpen(bytes);
    return (path) => copy(path.reduce((node, step) => node[step], root));
  });
}

function measureRecords(
  file: string,
  paths: Steps[],
  open: (bytes: Uint8Array) => (path: Steps) => unknown,
): FirstRecords {
  const bytes = Deno.readFileSync(file);
  const start = performance.now();
  const get = open(bytes);
  const records = [get(paths[0])];
  const firstMs = performance.now() - start;
  for (let i = 1; i < paths.length; i++) records.push(get(paths[i]));
  return { firstMs, allMs: performance.now() - start, answers: canonical(records) };
}

function measure(file: string, find: (bytes: Uint8Array) => unknown): ColdStart {
  const before = Deno.memoryUsage().rss;
  const bytes = Deno.readFileSync(file);
  const start = performance.now();
  const answer = find(bytes);
  const ms = performance.now() - start;
  return { ms, memoryBytes: Deno.memoryUsage().rss - before, answer };
}
