// A change as a line of JSON. docs/large-inputs.md specifies the lines.

import { valueText } from "../../json/internal.ts";
import type { ChangedValue, LayoutChange, MemberChange } from "../../json/internal_write.ts";

/** `isPlain` says that the new file is a dictionary, where text may not tell a value's type. */
export function changeLine(change: LayoutChange | MemberChange, isPlain: boolean): string {
  if (change.kind === "layout") {
    const { after: { root, keepsOrder }, value } = change;
    const rest = value === undefined
      ? keepsOrder ? ',"keyOrder":"source"' : ""
      : valueFields(value, false);
    return `{"root":"${root}"${rest}}`;
  }
  const { kind, key, after, index } = change;
  const name = key instanceof Uint8Array
    ? `"keyBase64":${base64(key)}`
    : `"key":${JSON.stringify(key)}`;
  if (kind === "removed") return `{${name},"deleted":true}`;
  const value = after === undefined ? "" : valueFields(after, isPlain);
  return `{${name}${value}${index === undefined ? "" : `,"index":${index}`}}`;
}

function valueFields(changed: ChangedValue, isPlain: boolean): string {
  if (typeof changed === "string") return `,"value":${changed}`;
  const { type, value } = changed;
  if (type === "string" && value instanceof Uint8Array) {
    return `,"valueBase64":${base64(value)},"type":"string"`;
  }
  const isVague = type === "blob" || type === "float32" ||
    type === "float64" && !Number.isFinite(value) ||
    type === "int" && isPlain && (value as number | bigint) >= 0;
  return `,"value":${valueText(changed)}${isVague ? `,"type":"${type}"` : ""}`;
}

function base64(bytes: Uint8Array): string {
  return valueText({ type: "blob", value: bytes });
}
