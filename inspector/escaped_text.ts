// Keys and values as they are shown: every character can be seen, and none can act on the page.

import { pointAt, pointLength } from "../core/internal.ts";

/**
 * Runs of a user's own text at even places, and between them our marks: escapes and notes. They are
 * styled apart, so a line feed is never taken for a backslash and an `n`.
 */
export type EscapedText = readonly string[];

/** Controls, invisible formatting and lone surrogates, but not the joiner within an emoji. */
const UNSEEN =
  /((?!(?<=[\p{Extended_Pictographic}\p{Emoji_Modifier}]\ufe0f?)\u200d)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}])/u;
const ESCAPE = /(\\(?:x[\da-fA-F]{2}|u\{(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\}|[nrt]))/;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const CUT = "…";

/** Words of ours in the place of a key or value. */
export function note(text: string): EscapedText {
  return ["", text, ""];
}

/** Shows the first `limit` UTF-16 units of text, or of bytes that need not be UTF-8. */
export function show(data: string | Uint8Array, limit: number = Infinity): EscapedText {
  const parts = typeof data === "string" ? showText(clip(data, limit)) : showBytes(data, limit);
  return data.length > limit ? [...parts, CUT, ""] : parts;
}

/** The bytes that text stands for if the escapes in it are read as `show` writes them. */
export function readEscapes(text: string): Uint8Array {
  const bytesOf = (text: string): number[] => [...new TextEncoder().encode(text)];
  return Uint8Array.from(
    text.split(ESCAPE).flatMap((part, i) => {
      if (i % 2 === 0) return bytesOf(part);
      if (part[1] === "x") return parseInt(part.slice(2), 16);
      if (part[1] === "u") return bytesOf(String.fromCodePoint(parseInt(part.slice(3), 16)));
      return bytesOf(Object.keys(SHORT_ESCAPES).find((c) => SHORT_ESCAPES[c] === part) ?? part);
    }),
  );
}

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

/** Never between the halves of a surrogate pair. */
function clip(text: string, limit: number): string {
  return text.slice(0, (text.codePointAt(limit - 1) ?? 0) > 0xffff ? limit - 1 : limit);
}

function showText(text: string): string[] {
  return text.split(UNSEEN).map((part, i) => {
    if (i % 2 === 0) return part;
    const point = part.codePointAt(0)!;
    return SHORT_ESCAPES[part] ??
      (point < 0x80 ? `\\x${hexByte(point)}` : `\\u{${point.toString(16)}}`);
  });
}

function showBytes(bytes: Uint8Array, limit: number): string[] {
  const parts: string[] = [];
  let text = "";
  for (let at = 0; at < Math.min(bytes.length, limit);) {
    const point = pointAt(bytes, at, bytes.length);
    if (point >= 0) {
      text += String.fromCodePoint(point);
      at += pointLength(point);
    } else {
      parts.push(...showText(text), `\\x${hexByte(bytes[at++])}`);
      text = "";
    }
  }
  return [...parts, ...showText(text)];
}
