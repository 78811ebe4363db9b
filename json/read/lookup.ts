// Parts of a document as exact JSON text, for `decodeJsonText`, `trp get` and the `/get` route.

import {
  checkCount,
  type Coroutine,
  misuse,
  type Task,
  toTask,
  type ValueSlot,
  wait,
} from "../../core/internal.ts";
import { OBJECT } from "../layout.ts";
import { isHidden, type Listed, listedValue } from "./listing.ts";
import { parsePath } from "../path.ts";
import { readWhole } from "./branch.ts";
import { rebuild } from "./rebuild.ts";
import { TextMaker } from "./text_maker.ts";
import type { JsonReader } from "./reader.ts";
import type { JsonPath, JsonTextOptions } from "../types.ts";

/** As in `JSON.stringify`. */
const MAX_INDENT = 10;

/** `maxBytes` defaults to the reader's. It caps containers; a stored value is always given. */
export type TextOptions = Pick<JsonTextOptions, "indent" | "maxBytes">;

/**
 * Tries what a user typed as a top-level name, then as a path, and last as a key the way lists show
 * it, with its escapes. Text that is no path is not an error here.
 */
export function lookUp(
  reader: JsonReader,
  text: string,
  options: TextOptions = {},
): Task<Listed | undefined> {
  if (!reader.plain) return toTask(search(reader, text, options));
  return () => {
    const slot = reader.storedSlot(text) ?? slotAtPath(reader, text);
    return slot && listedValue(slot, true);
  };
}

/** The JSON text at a path. */
export function textAt(
  reader: JsonReader,
  path: JsonPath,
  options: TextOptions = {},
): Task<Listed | undefined> {
  return toTask(find(reader, path, options));
}

function slotAtPath(reader: JsonReader, text: string): ValueSlot | undefined {
  const steps = parsePath(text);
  return typeof steps === "number" ? undefined : reader.slot(steps);
}

function* search(
  reader: JsonReader,
  text: string,
  options: TextOptions,
): Coroutine<Listed | undefined> {
  const steps = parsePath(text);
  const isName = typeof steps !== "number" && steps[0] === text;
  let found = yield* find(reader, [text], options);
  if (typeof steps !== "number" && !isName) found ??= yield* find(reader, steps, options);
  if (found !== undefined || !text.includes("\\") || isHidden(text, false)) return found;
  const slot = yield* wait(() => reader.storedSlot(text));
  return slot && listedValue(slot, false);
}

function* find(
  reader: JsonReader,
  path: JsonPath,
  options: TextOptions,
): Coroutine<Listed | undefined> {
  const indent = indentOf(options.indent ?? "");
  const slot = yield* wait(() => reader.slot(path));
  if (slot !== undefined) return listedValue(slot, reader.plain);
  const branch = yield* reader.branch(path);
  if (branch === undefined) return undefined;
  const budget = reader.budget(options.maxBytes);
  const maker = new TextMaker({ plain: reader.plain, indent, budget });
  const json = maker.finish(yield* readWhole(branch, rebuild(branch, maker, budget)));
  return { type: branch.kind === OBJECT ? "object" : "array", json };
}

function indentOf(indent: number | string): string {
  if (typeof indent === "number") {
    return " ".repeat(Math.min(checkCount("indent", indent), MAX_INDENT));
  }
  if (typeof indent === "string" && /^[ \t\r\n]*$/.test(indent)) return indent.slice(0, MAX_INDENT);
  misuse("indent", indent, "a count or white space");
}
