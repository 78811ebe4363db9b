// Errors and warnings in the page's terms. They advise only what the page can do.

import { AdvisedError, TriePackError } from "../../bitstream/error.ts";
import { Notice, noticeOf, type OptionName, type OptionUse } from "../../convert/notice.ts";
import { type EscapedText, note } from "../escaped_text.ts";
import { settingOf } from "../settings.ts";
import type { Message, Remedy, Settings } from "../protocol.ts";

/** What the page calls an option, where that is not its name. */
const LABELS: Readonly<Partial<Record<OptionName, string>>> = {
  kind: "read as",
  text: "text in column",
  skipLines: "skip lines",
  inferTypes: "read numbers",
  key: "key column",
  value: "value column",
};

const SPACES: Readonly<Record<string, string>> = { "\t": "tab", " ": "space" };

const TOO_LARGE = "that is more than a page can hold, so use the trp command";

/** What to do in the page, where the library's advice names its own functions and options. */
const ADVICE: Readonly<Record<string, string>> = {
  maxBytes: TOO_LARGE,
  stream: TOO_LARGE,
  rawBytes: "the Keys list shows every entry",
};

export function messageOf(fault: unknown): Message {
  if (fault instanceof AdvisedError) return [textOf(fault)];
  const message: (string | Remedy)[] = [];
  for (const part of (fault instanceof Notice ? fault : noticeOf(fault)).parts) {
    if (typeof part !== "string") addRemedy(message, remedyOf(part));
    // A page has no pipe to unpack a file into.
    else if (part !== "") message.push(part.replace(/ into a pipe$/, " first"));
  }
  return message;
}

/** Options with only a space between them are meant together, so they make one control. */
function addRemedy(message: (string | Remedy)[], remedy: Remedy): void {
  const [before, gap] = message.slice(-2);
  if (gap !== " " || typeof before !== "object") return void message.push(remedy);
  message.splice(-2, 2, {
    label: `${before.label}, ${remedy.label}`,
    settings: { ...before.settings, ...remedy.settings },
    asks: before.asks ?? remedy.asks,
  });
}

function remedyOf({ name, value }: OptionUse): Remedy {
  if (name === "table") return { label: "Table", settings: { shape: "table" } };
  const label = LABELS[name] ?? name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  if (value === undefined) return { label, settings: {}, asks: name as keyof Settings };
  if (typeof value === "boolean") {
    return { label: value ? label : `no ${label}`, settings: { [name]: value } };
  }
  return { label: `${label} ${SPACES[value] ?? value}`, settings: settingOf(name, `${value}`) };
}

function textOf(error: TriePackError): string {
  if (!(error instanceof AdvisedError)) return error.message;
  return error.remedy in ADVICE ? `${error.problem}; ${ADVICE[error.remedy]}` : error.problem;
}

/** A fault in one entry is shown in its place, so that the rest of the file can be browsed. */
export function unlessFaulty<T>(read: () => T, instead: (message: EscapedText) => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TriePackError)) throw error;
    return instead(note(textOf(error)));
  }
}
