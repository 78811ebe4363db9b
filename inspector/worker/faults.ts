import { TriePackError } from "../../bitstream/error.ts";
import { Notice, noticeOf, type OptionUse } from "../../convert/notice.ts";
import { type EscapedText, note } from "../escaped_text.ts";
import type { Message, Remedy } from "../protocol.ts";

const LABELS: Partial<Record<OptionUse["name"], string>> = {
  kind: "read as",
  header: "no header",
  skipLines: "skip lines:",
  inferTypes: "read numbers",
};

const SPACES: Readonly<Record<string, string>> = { "\t": "tab", " ": "space" };

/** An error or a warning in the page's terms. An option that it advises becomes a button. */
export function messageOf(fault: unknown): Message {
  const { parts } = fault instanceof Notice ? fault : noticeOf(fault);
  return parts.map((part) => typeof part === "string" ? withoutApi(part) : remedyOf(part));
}

function remedyOf({ name, value }: OptionUse): Remedy | string {
  const label = LABELS[name] ?? name;
  if (value === undefined) return `the ${label.replace(":", "")} option of 'trp encode'`;
  const shown = typeof value === "boolean" ? "" : ` ${SPACES[`${value}`] ?? value}`;
  return { label: label + shown, settings: { [name]: value } };
}

/** The library's ways out name its functions and options, which a page's user does not have. */
function withoutApi(text: string): string {
  return text
    .replace(/; raise maxBytes.*/, "; the trp command takes --max-bytes")
    .replace(/; (Dict's )?(rawEntries|getBytes|Dict) .*/, "; the Keys list shows every entry");
}

/** A fault in one entry is shown in its place, so that the rest of the file can be browsed. */
export function unlessFaulty<T>(read: () => T, instead: (message: EscapedText) => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TriePackError)) throw error;
    return instead(note(withoutApi(error.message)));
  }
}
