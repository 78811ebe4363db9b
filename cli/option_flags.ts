// Spells the options that a conversion's notices refer to as the command's flags.

import type { Notice, OptionName, OptionUse } from "../convert/notice.ts";

/** The flags whose names are not their options' in kebab case. */
const FLAGS: Partial<Record<OptionName, string>> = {
  kind: "from",
  outputKind: "to",
  form: "normalize",
  header: "no-header",
  formulaGuard: "no-formula-guard",
  path: "in",
  indexes: "index",
};

export function withFlags(message: Notice | string): string {
  return typeof message === "string" ? message : message.spell(asFlag);
}

function asFlag({ name, value }: OptionUse): string {
  const flag = FLAGS[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined || typeof value === "boolean") return `--${flag}`;
  return `--${flag} ${asWord(String(value))}`;
}

/** A value as it is typed in a shell. */
function asWord(value: string): string {
  if (value === "\t") return "tab";
  if (/^[\w,.:-]+$/.test(value)) return value;
  return value.includes("'") ? `"${value}"` : `'${value}'`;
}
