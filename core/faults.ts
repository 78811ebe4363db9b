// The faults that both formats report, in the same words.

import { TriePackError } from "../bitstream/error.ts";

export function corrupt(state: string): never {
  throw new TriePackError("CORRUPT", `Cannot read file: ${state}`);
}

/** Reports a fault in the structure, as in "the node at byte 120 has more than 257 children". */
export function malformed(part: string, at: number, problem: string): never {
  corrupt(`the ${part} at byte ${at} ${problem}`);
}

export function overLimit(action: string, state: string, limit: number): never {
  throw new TriePackError("LIMIT", `Cannot ${action}: ${state}, and the limit is ${limit}`);
}

/** Requires a file to have exactly the length that its header gives. */
export function checkLength(found: number, expected: number): void {
  if (found < expected) truncated(found, expected);
  if (found > expected) corrupt(`it has ${found} bytes, but its header says ${expected}`);
}

export function truncated(found: number, expected: number): never {
  throw new TriePackError(
    "TRUNCATED",
    `Cannot open file: it is cut off after ${found} bytes, expected at least ${expected}`,
  );
}

export function checkChecksum(what: string, found: number, expected: number): void {
  if (found !== expected) corrupt(`${what} is ${hex(found)}, expected ${hex(expected)}`);
}

export function unsupported(feature: string): never {
  throw new TriePackError("VERSION", `Cannot open file: ${feature}; a newer reader may open it`);
}

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}
