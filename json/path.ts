// Paths as users write them.

import { TriePackError } from "../bitstream/error.ts";
import { describe } from "../core/checks.ts";
import type { JsonPath } from "./types.ts";

/** A member name or an array index. */
export type Step = string | number;

/** A name after a dot, an index, or a JSON string in brackets, whose end `quotedEnd` finds. */
const STEP = /\.([^.[]+)|\[(0|[1-9]\d*)\]|\["/y;
const PLAIN_NAME = /^[^.[\p{C}]+$/u;

/** A message shows no more of a path than this. */
const SHOWN_LENGTH = 200;

/** The steps of a path, or the offset in it of the first step that is malformed. */
export function parsePath(text: string): Step[] | number {
  const steps: Step[] = [];
  const dotted = text === "" || text[0] === "[" ? text : `.${text}`;
  for (let at = 0; at < dotted.length;) {
    STEP.lastIndex = at;
    const match = STEP.exec(dotted);
    let end = STEP.lastIndex;
    let step: Step | undefined = match?.[1];
    if (match?.[2] !== undefined) step = Math.min(Number(match[2]), Number.MAX_SAFE_INTEGER);
    else if (match !== null && step === undefined) {
      end = quotedEnd(dotted, end) + 1;
      if (dotted[end - 1] === "]") step = unquote(dotted.slice(at + 1, end - 1));
    }
    if (step === undefined) return Math.max(0, at - (dotted.length - text.length));
    steps.push(step);
    at = end;
  }
  return steps;
}

function quotedEnd(text: string, at: number): number {
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

function unquote(quoted: string): string | undefined {
  try {
    return JSON.parse(quoted);
  } catch {
    return undefined;
  }
}

/** The steps of a path that a user passed. */
export function stepsOf(path: JsonPath): readonly Step[] {
  if (typeof path !== "string") return checkSteps(path);
  const steps = parsePath(path);
  if (typeof steps !== "number") return steps;
  throw new TriePackError(
    "JSON_SYNTAX",
    `Cannot read path: expected a name, [index] or ["name"] at column ${steps + 1}; ` +
      "an array of names and indexes needs no quoting",
  );
}

function checkSteps(path: readonly Step[]): readonly Step[] {
  if (!Array.isArray(path)) {
    throw new TypeError(`Cannot use path: got ${describe(path)}, expected a string or an array`);
  }
  for (let i = 0; i < path.length; i++) {
    const step = path[i];
    if (typeof step === "string" || Number.isInteger(step) && step >= 0) continue;
    throw new (typeof step === "number" ? RangeError : TypeError)(
      `Cannot use path: step ${i} is ${describe(step)}, expected a name or an index from 0 up`,
    );
  }
  return path;
}

/** Names a place in a message. */
export function describePath(steps: readonly Step[]): string {
  let text = "";
  for (const step of steps) {
    if (typeof step === "number" || !PLAIN_NAME.test(step)) text += `[${JSON.stringify(step)}]`;
    else text += text === "" ? step : `.${step}`;
    if (text.length > SHOWN_LENGTH) return `${text.slice(0, SHOWN_LENGTH)}...`;
  }
  return text === "" ? "the root" : text;
}
