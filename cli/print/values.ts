// Keys and values for people to read, laid out as the C reference does.

import { unicodeWidth } from "@std/cli/unicode-width";
import type { Key } from "../../core/mod.ts";
import type { Entry, Listed } from "../../json/internal.ts";
import { escapeControls, type Shell, type Style } from "../shell.ts";

const KEY_WIDTH = 20;
const TYPE_WIDTH = 8;

const TYPE_STYLES: Partial<Record<Listed["type"], Style>> = {
  null: "dim",
  bool: "yellow",
  int: "cyan",
  uint: "cyan",
  float32: "magenta",
  float64: "magenta",
  string: "green",
};

/** The significant digits that C's `%g` starts from. */
const PRECISION = 6;

const NOT_ASCII = /[^ -~]/;

/** A backslash that would be taken for the start of an escape, once controls are spelled out. */
const LOOKS_ESCAPED = /\\(?=[\\nrt]|u[\da-f]{4}|[\p{Cc}\u2028-\u202e\u2066-\u2069])/gu;

/** One value with its type. A pipe gets a string's own bytes, and a terminal its escapes. */
export function printValue(shell: Shell, found: Listed): void {
  const text = found.type === "string" || found.isBadString ? contentOf(found) : undefined;
  const type = text === undefined ? found.type : "string";
  shell.print(`${shell.paint("bold", "type:")}  ${shell.paint(TYPE_STYLES[type], type)}`);
  const label = shell.paint("bold", "value:");
  if (text === undefined) return shell.print(`${label} ${shownValue(found)}`);
  if (shell.isTerminal) {
    const doubled = typeof text === "string" ? text.replace(LOOKS_ESCAPED, "\\\\") : text;
    return shell.print(`${label} "${shownKey(doubled)}"`);
  }
  for (const part of [`${label} "`, text, '"\n']) shell.write(part);
}

/** As `jq -r`: a string without quotes, a blob's bytes, and anything else as JSON. */
export function printRaw(shell: Shell, found: Listed): void {
  const content = contentOf(found);
  if (content === undefined) return printJson(shell, found);
  if (typeof content === "string") {
    return shell.print(shell.isTerminal ? escapeControls(content, "\n\t") : content);
  }
  if (shell.isTerminal) return shell.print(shownKey(content));
  shell.write(content);
  shell.print();
}

export function printJson(shell: Shell, { json }: Listed): void {
  shell.print(escapeControls(json, "\n"));
}

/** The text of a string, or the bytes of a blob. Text with a lone surrogate has no bytes. */
function contentOf({ stored }: Listed): string | Uint8Array | undefined {
  const value = stored?.value;
  return typeof value === "string" || value instanceof Uint8Array ? value : undefined;
}

export function printEntry(shell: Shell, entry: Entry): void {
  const key = shownKey(entry.key);
  const padding = " ".repeat(Math.max(0, KEY_WIDTH - columns(key, shell)));
  const type = shell.paint(TYPE_STYLES[entry.type], entry.type.padEnd(TYPE_WIDTH));
  const note = entry.distance === undefined ? "" : `  (distance ${entry.distance})`;
  shell.print(`${key}${padding} ${type} ${shownValue(entry)}${note && shell.paint("dim", note)}`);
}

export function shownKey(key: Key): string {
  if (typeof key === "string") return escapeControls(key);
  const spell = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
  return escapeControls(Array.from(key, spell).join(""));
}

/** The width of text on a terminal. */
export function widthOf(text: string): number {
  return NOT_ASCII.test(text) ? unicodeWidth(text) : text.length;
}

/** As `widthOf`, but for a pipe it counts code points, less the marks that take no room. */
export function columns(text: string, { isTerminal }: Shell): number {
  if (isTerminal || !NOT_ASCII.test(text)) return widthOf(text);
  return [...text.replace(/\p{Mn}/gu, "")].length;
}

function shownValue({ json, stored }: Listed): string {
  const value = stored?.value;
  if (typeof value === "string") return `"${escapeControls(value)}"`;
  if (value instanceof Uint8Array) return `<${value.length} bytes>`;
  if (stored?.type.startsWith("float")) return floatText(Number(value), stored.type === "float32");
  return escapeControls(json, "\n");
}

/** As C's `%g`, but with as many more digits as it takes not to round. */
function floatText(value: number, single: boolean): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  let digits = PRECISION;
  while ((single ? Math.fround : Number)(Number(value.toPrecision(digits))) !== value) digits++;
  const [mantissa, power] = value.toExponential(digits - 1).split("e");
  if (Number(power) >= -4 && Number(power) < digits) {
    return String(Number(value.toPrecision(digits)));
  }
  return `${mantissa.replace(/\.?0+$/, "")}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}
