import { inputKindOf, type Kind } from "../../convert/kinds.ts";
import { encodeInput } from "../../convert/read/mod.ts";
import { MAGIC, type Progress } from "../../core/internal.ts";
import { counted } from "../numbers.ts";
import type { Message, Settings } from "../protocol.ts";
import { messageOf } from "./faults.ts";

const CHUNK_BYTES = 1 << 20;

export interface Loaded {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The kind of text that it was packed from, unless it came as a .trp file. */
  readonly kind?: Kind;
  readonly warnings: Message[];
}

/** Gives a .trp file's bytes, whatever its name, or packs text of the kind that its name says. */
export async function load(
  file: Blob,
  name: string,
  { keepOrder, ...settings }: Settings,
  onProgress: Progress,
): Promise<Loaded> {
  const bytes = await read(file);
  const warnings: Message[] = [];
  if (bytes.length === 0) throw new Error("Cannot open file: it is empty");
  if (MAGIC.every((byte, i) => bytes[i] === byte)) return { bytes, warnings };
  const guessed = !settings.kind && !/\.json$/i.test(name);
  const options = { kind: inputKindOf(name) ?? "json", guessed, ...settings };
  try {
    const packed = await encodeInput(
      chunksOf(bytes),
      options,
      { format: "dense", keyOrder: keepOrder ? "source" : "sorted", onProgress },
      (warning) => warnings.push(messageOf(warning)),
    );
    if (packed.repeats > 0) {
      warnings.push([`${counted(packed.repeats, "repeated key")}; the last wins`]);
    }
    return { bytes: packed.bytes as Uint8Array<ArrayBuffer>, kind: options.kind, warnings };
  } catch (error) {
    // Opening it then says what a .trp file lacks.
    if (/\.trp$/i.test(name)) return { bytes, warnings: [] };
    throw error;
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

async function* chunksOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
