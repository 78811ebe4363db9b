import { detectEncoding } from "../../convert/read/encoding.ts";
import { MAGIC } from "../../core/signature.ts";
import { encodeJsonText, type JsonEncodeOptions, TriePackError } from "../../json/mod.ts";

export interface Loaded {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly isFromJson: boolean;
}

/** Gives a .trp file's bytes, or encodes JSON. Content decides; the name only picks the error. */
export async function load(file: Blob, name: string, options: JsonEncodeOptions): Promise<Loaded> {
  const bytes = await read(file);
  if (bytes.length === 0) throw new Error("Cannot open file: it is empty");
  if (MAGIC.every((byte, i) => bytes[i] === byte)) return { bytes, isFromJson: false };
  try {
    return { bytes: encodeJsonText(textOf(bytes), options), isFromJson: true };
  } catch (error) {
    const isJsonTooLarge = error instanceof TriePackError && error.code === "LIMIT";
    if (isJsonTooLarge || /\.json$/i.test(name)) throw error;
    if (/\.trp$/i.test(name)) return { bytes, isFromJson: false };
    throw new Error(
      "Cannot open file: it is neither a .trp file nor JSON; " +
        "'trp encode' packs word lists, CSV and JSON Lines",
    );
  }
}

async function read(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new Error(
      "Cannot read file: it is a folder, is too large for this browser, or has changed on disk",
      { cause },
    );
  }
}

function textOf(bytes: Uint8Array): string | Uint8Array {
  const { encoding } = detectEncoding(bytes, undefined);
  return encoding === "utf-8" ? bytes : new TextDecoder(encoding, { fatal: true }).decode(bytes);
}
