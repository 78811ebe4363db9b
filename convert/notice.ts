// What a conversion tells its user. A notice refers to options by their names in the code, and each
// front end spells them its own way: the command as flags, a page as the labels of its controls.

import type { ReadOptions } from "./options.ts";

/** An option of reading, or one of writing, where `kind` is called `outputKind`. */
export type OptionName = keyof ReadOptions | "outputKind" | "maxBytes" | "types";

/** An option that a notice refers to, with the value that it advises, if any. */
export interface OptionUse {
  readonly name: OptionName;
  readonly value?: string | number | boolean;
}

type Part = string | OptionUse;

/** A warning, or the message of an error. */
export class Notice {
  constructor(readonly parts: readonly Part[]) {}

  /** The options that it refers to. */
  get options(): OptionUse[] {
    return this.parts.filter((part) => typeof part !== "string");
  }

  spell(spellOption: (use: OptionUse) => string): string {
    return this.parts.map((part) => typeof part === "string" ? part : spellOption(part)).join("");
  }

  /** Spells options as code would, as in `header: false`. */
  toString(): string {
    return this.spell(({ name, value }) =>
      value === undefined ? name : `${name}: ${JSON.stringify(value)}`
    );
  }
}

/** Tells the user of something that was read one way, and might have been meant another. */
export type Warn = (message: Notice | string) => void;

export function option(name: OptionName, value?: OptionUse["value"]): Notice {
  return new Notice([{ name, value }]);
}

/** A template tag: notice`it has no names; use ${option("header", false)}`. */
export function notice(texts: TemplateStringsArray, ...values: unknown[]): Notice {
  const partsOf = (value: unknown): readonly Part[] =>
    value instanceof Notice ? value.parts : [String(value)];
  return new Notice(texts.flatMap((text, i) => i === 0 ? text : [...partsOf(values[i - 1]), text]));
}

/** A doubt and the option that settles it: "STATE; if CONDITION, use FIX, else OTHER". */
export function ifSo(state: string, condition: string, fix: Notice, other?: Notice): Notice {
  return notice`${state}; if ${condition}, use ${fix}${other ? notice`, else ${other}` : ""}`;
}

/** Text that cannot be read or written as it is. */
export class ConvertError extends Error {
  readonly notice: Notice;

  /** `line` is the input's line at fault, if there is one. */
  constructor(message: Notice | string, readonly line?: number, options?: ErrorOptions) {
    super(String(message), options);
    this.notice = notice`${message}`;
  }
}

/** What an error of any class says. */
export function noticeOf(error: unknown): Notice {
  if (error instanceof ConvertError) return error.notice;
  return notice`${error instanceof Error ? error.message : error}`;
}

/** A fault in one line of an input. `state` may be another error's whole message. */
export function badLine(line: number, state: Notice | string): ConvertError {
  const { parts } = notice`${state}`;
  const start = parts.findIndex((part) => part !== "");
  const lowered = parts.map((part, i) =>
    i === start && typeof part === "string" ? part.replace(/^Cannot /, "cannot ") : part
  );
  return new ConvertError(notice`Cannot read line ${line}: ${new Notice(lowered)}`, line);
}

const EXCERPT_LENGTH = 40;

/** The start of a user's text, in quotes. Whatever shows it must still escape it. */
export function excerpt(text: string): string {
  const start = text.slice(0, EXCERPT_LENGTH).toWellFormed();
  return text.length > EXCERPT_LENGTH ? `'${start}…'` : `'${start}'`;
}
