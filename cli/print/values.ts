// Keys and values for people to read, laid out as the C reference does.

import type { Key } from "../../core/types.ts";
import type { Listed } from "../../json/read/listing.ts";
import type { Entry } from "../../convert/entries.ts";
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

export function printValue(shell: Shell, found: Listed): void {
  shell.print(
    `${shell.paint("bold", "type:")}  ${shell.paint(TYPE_STYLES[found.type], found.type)}`,
  );
  shell.print(`${shell.paint("bold", "value:")} ${shownValue(found)}`);
}

export function printEntry(shell: Shell, entry: Entry): void {
  const key = shownKey(entry.key);
  const padding = " ".repeat(Math.max(0, KEY_WIDTH - columns(key)));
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

/** Code points, less the marks that take no room. */
function columns(text: string): number {
  return /[^ -~]/.test(text) ? [...text.replace(/\p{Mn}/gu, "")].length : text.length;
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
