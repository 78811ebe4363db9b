// One JSON document, stored as it is.

import { type BuildOptions, type Built, DocumentBuilder, Parser } from "../../../json/internal.ts";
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
