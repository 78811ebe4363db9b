// Paths as users write them.

import { AdvisedError, TriePackError } from "../bitstream/error.ts";
import { checkText, describe, misuse } from "../core/internal.ts";
import type { JsonPath } from "./types.ts";

/** A member name or an array index. */
export type Step = string | number;

const INDEX = /^(?:0|[1-9]\d*)$/;
/** A JSON string that means what it says: it has no backslash and no control character. */
const PLAIN_QUOTED = /^[ -[\]-\uffff]*$/;
const PLAIN_NAME = /^[^.[\p{C}]+$/u;

/** A message shows no more of a path than this. */
const SHOWN_LENGTH = 200;
/** Nor more than this of a step that is malformed. */
const QUOTED_LENGTH = 16;

/** In a pattern: `[*]`, and `.*` or a leading `*`. */
export const EVERY_ITEM: unique symbol = Symbol();
export const EVERY_MEMBER: unique symbol = Symbol();
export type PatternStep = Step | typeof EVERY_ITEM | typeof EVERY_MEMBER;

/** The steps of a path, or the offset in it of the first step that is malformed. */
export function parsePath(text: string): Step[] | number {
  return parseSteps(text, false) as Step[] | number;
}

function parseSteps(text: string, isPattern: boolean): PatternStep[] | number {
  const steps: PatternStep[] = [];
  for (let at = 0, end; at < text.length; at = end) {
    let step: PatternStep | undefined;
    if (text[at] !== "[") {
      // Every name but a first has a dot before it.
      const start = at > 0 ? at + 1 : 0;
      for (end = start; end < text.length && text[end] !== "." && text[end] !== "[";) end++;
      if (end > start && (at === 0 || text[at] === ".")) step = text.slice(start, end);
      if (isPattern && step === "*") step = EVERY_MEMBER;
    } else if (isPattern && text.startsWith("[*]", at)) {
      step = EVERY_ITEM;
      end = at + 3;
    } else {
      const isQuoted = text[at + 1] === '"';
      end = (isQuoted ? quotedEnd(text, at + 2) : text.indexOf("]", at)) + 1;
      if (text[end - 1] === "]") step = (isQuoted ? unquote : indexOf)(text.slice(at + 1, end - 1));
    }
    if (step === undefined) return at;
    steps.push(step);
  }
  return steps;
}

function quotedEnd(text: string, at: number): number {
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

function unquote(quoted: string): string | undefined {
  if (PLAIN_QUOTED.test(quoted)) return quoted.slice(1, -1);
  try {
    return JSON.parse(quoted);
  } catch {
    return undefined;
  }
}

function indexOf(digits: string): number | undefined {
  return INDEX.test(digits) ? Math.min(Number(digits), Number.MAX_SAFE_INTEGER) : undefined;
}

/** The steps of a path that a user passed. */
export function stepsOf(path: JsonPath): readonly Step[] {
  if (typeof path !== "string") return checkSteps(path);
  const steps = parsePath(path);
  if (typeof steps !== "number") return steps;
  throw new AdvisedError(
    "JSON_SYNTAX",
    `Cannot read path: expected a name, [index] or ["name"], ${placeIn(path, steps)}`,
    "pathArray",
    "an array of names and indexes needs no quoting",
  );
}

/** The steps of a pattern that a user passed: a path that may have wildcards. */
export function parsePattern(pattern: string): PatternStep[] {
  // As in jq, a dot may come before the first step, or stand alone for the root.
  const start = /^\.(?!\.)/.test(checkText("pattern", pattern)) ? 1 : 0;
  const steps = parseSteps(pattern.slice(start), true);
  if (typeof steps !== "number") return steps;
  throw new TriePackError(
    "JSON_SYNTAX",
    'Cannot read pattern: expected .name, .*, [index], [*] or ["name"], ' +
      placeIn(pattern, start + steps),
  );
}

/** Columns count code points from 1, as in JSON text. */
function placeIn(text: string, at: number): string {
  const rest = text.slice(at, at + QUOTED_LENGTH).toWellFormed();
  const more = at + QUOTED_LENGTH < text.length ? "..." : "";
  return `but found ${JSON.stringify(rest + more)} at column ${[...text.slice(0, at)].length + 1}`;
}

function checkSteps(path: readonly Step[]): readonly Step[] {
  if (!Array.isArray(path)) misuse("path", path, "a string or an array");
  for (let i = 0; i < path.length; i++) {
    const step = path[i];
    if (typeof step === "string" || Number.isInteger(step) && step >= 0) continue;
    throw new (typeof step === "number" ? RangeError : TypeError)(
      `Cannot use path: step ${i} is ${describe(step)}, expected a name or an index from 0 up`,
    );
  }
  return path;
}

/** A path as text that `parsePath` reads back, and that means the same in a pattern. */
export function formatPath(steps: readonly Step[]): string {
  let text = "";
  for (const step of steps) {
    const isPlain = typeof step === "string" && step !== "*" && PLAIN_NAME.test(step);
    text += !isPlain ? `[${JSON.stringify(step)}]` : text === "" ? step : `.${step}`;
  }
  return text;
}

/** Names a place in a message. */
export function describePath(steps: readonly Step[]): string {
  const text = formatPath(steps) || "the root";
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
}
