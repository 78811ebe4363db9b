// What a call gives, as text that can be compared. Any error but a `TriePackError` is let through.

import { crc32, TriePackError } from "../../bitstream/mod.ts";

/** The name of a method, and its arguments. */
export type Call = readonly [method: string, ...args: unknown[]];

/** Longer bytes are shown by their checksum. */
const SHOWN_BYTES = 24;
/** No input may make a message longer than this. */
const MAX_MESSAGE = 2000;

/** Equal for equal values only, whatever the order of an object's members. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${value}`;
  if (value instanceof TriePackError) return value.code;
  if (Array.isArray(value)) return `[${value.map(show)}]`;
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return bytes.length > SHOWN_BYTES ? `<${bytes.length} bytes, ${crc32(bytes)}>` : `<${bytes}>`;
  }
  return `{${Object.entries(value).map(([name, v]) => `${show(name)}:${show(v)}`).sort()}}`;
}

export function allowed(error: unknown): TriePackError {
  if (!(error instanceof TriePackError)) throw error;
  const { message } = error;
  if (message.startsWith("Cannot ") && message.length <= MAX_MESSAGE) return error;
  throw new Error("A message is not in the usual form", { cause: error });
}

export function attempt<T>(work: () => T): T | TriePackError {
  try {
    return work();
  } catch (error) {
    return allowed(error);
  }
}

export function failed(result: unknown): result is TriePackError {
  return result instanceof TriePackError;
}

/** A call's answer, or all of its items; and then its error, if it has one. */
export function ask(subject: object, call: Call): string {
  const items: unknown[] = [];
  try {
    const answer = invoke(subject, call);
    if (!(answer instanceof Iterator)) return show([answer]);
    for (const item of answer as Iterable<unknown>) items.push(item);
  } catch (error) {
    items.push(allowed(error));
  }
  return show(items);
}

export async function askRemote(subject: object, call: Call): Promise<string> {
  const items: unknown[] = [];
  try {
    const answer = invoke(subject, call);
    if (answer instanceof Promise) return show([await answer]);
    for await (const item of answer as AsyncIterable<unknown>) items.push(item);
  } catch (error) {
    items.push(allowed(error));
  }
  return show(items);
}

function invoke(subject: object, [method, ...args]: Call): unknown {
  return Reflect.get(subject, method).apply(subject, args);
}

/** Requires two outcomes to be equal, and shows where they part. */
export function expectSame(what: string | Call, found: string, expected: string): void {
  if (found === expected) return;
  let at = 0;
  while (found[at] === expected[at]) at++;
  const near = (text: string): string => text.slice(Math.max(0, at - 80), at + 80);
  const name = typeof what === "string" ? what : `${what[0]} ${show(what.slice(1)).slice(0, 200)}`;
  throw new Error(`${name}\n  gave     ${near(found)}\n  expected ${near(expected)}`);
}
