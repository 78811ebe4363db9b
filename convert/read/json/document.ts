// One JSON document, stored as it is.

import type { BuildOptions, Built } from "../../../json/write/built.ts";
import { DocumentBuilder } from "../../../json/write/document_builder.ts";
import { Parser } from "../../../json/write/from_text.ts";
import type { ReadOptions } from "../reader.ts";
import { parseStream } from "./stream.ts";

/** Gives the entries of `encodeJsonText`, in bounded memory. */
export async function buildDocument(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  build: BuildOptions,
): Promise<Built> {
  const builder = new DocumentBuilder(build);
  const parser = new Parser(builder.tape, { onValue: () => builder.onValue(), form: options.form });
  await parseStream(chunks, options, parser, () => builder.settle());
  return await builder.finish();
}
