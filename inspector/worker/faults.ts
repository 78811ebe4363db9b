import { TriePackError } from "../../bitstream/error.ts";
import { type EscapedText, note } from "../escaped_text.ts";

/** The library's ways out name its functions and options, which a page's user does not have. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error))
    .replace(/; raise maxBytes.*/, "; the trp command takes --max-bytes")
    .replace(/; (Dict's )?(rawEntries|getBytes|Dict) .*/, "; the Keys list shows every entry");
}

/** A fault in one entry is shown in its place, so that the rest of the file can be browsed. */
export function unlessFaulty<T>(read: () => T, instead: (message: EscapedText) => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TriePackError)) throw error;
    return instead(note(messageOf(error)));
  }
}
