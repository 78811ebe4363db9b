// The changes between two files, for people to read.

import { valueText } from "../../json/internal.ts";
import type {
  ChangedValue,
  Layout,
  LayoutChange,
  MemberChange,
} from "../../json/internal_write.ts";
import type { Progress } from "../io/progress.ts";
import { escapeControls, type Style } from "../shell.ts";
import { shownKey } from "./values.ts";

export type Paint = (style: Style, text: string) => string;

export interface DiffOptions {
  readonly asJson: boolean;
  readonly paint: Paint;
  readonly progress: Progress;
}

const MARKS = {
  added: ["+", "green"],
  removed: ["-", "magenta"],
  changed: ["~", "yellow"],
  moved: [">", "cyan"],
} as const;

const ROOTS = {
  dictionary: "a dictionary",
  object: "a JSON object",
  array: "a JSON array",
  scalar: "one JSON value",
} as const;

export function shownChange(change: LayoutChange | MemberChange, paint: Paint): string {
  if (change.kind === "layout") {
    const { before, after, value } = change;
    const rest = value === undefined ? "" : `: ${shownValue(value, false)}`;
    return `${paint("bold", "!")} was ${shownLayout(before)}, is ${shownLayout(after)}${rest}`;
  }
  const { kind, key, before, after, index } = change;
  // Values of different types can have the same text.
  const typed = typeof before === "object" && typeof after === "object" &&
    before.type !== after.type;
  const parts = [before, after].flatMap((value) =>
    value === undefined ? [] : shownValue(value, typed)
  );
  const place = index === undefined ? "" : paint("dim", `  (index ${index})`);
  const name = typeof key === "number" ? `[${key}]` : shownKey(key);
  const values = parts.length > 0 ? `  ${parts.join(" -> ")}` : "";
  return shownMark(kind, name, paint) + values + place;
}

/** The start of a line: what happened, and to which key. */
export function shownMark(kind: keyof typeof MARKS, name: string, paint: Paint): string {
  const [mark, style] = MARKS[kind];
  return paint(style, `${mark} ${name}`);
}

function shownLayout({ root, keepsOrder }: Layout): string {
  return ROOTS[root] + (keepsOrder ? " with its source order" : "");
}

function shownValue(value: ChangedValue, typed: boolean): string {
  if (typeof value === "string") return escapeControls(value);
  const isBytes = value.value instanceof Uint8Array;
  const type = isBytes ? ` (${value.type}, in base64)` : typed ? ` (${value.type})` : "";
  return escapeControls(valueText(value)) + type;
}
