// One JSON document, as it is or as records with keys.

import { ARRAY, SCALAR } from "../../json/layout.ts";
import type { BuildOptions, Built } from "../../json/write/built.ts";
import { DocumentBuilder } from "../../json/write/document_builder.ts";
import { Parser } from "../../json/write/from_text.ts";
import { type Collector, isEntryFault } from "../collector.ts";
import { ConvertError, notice, option } from "../notice.ts";
import { JsonChildren, parseStream } from "./json_stream.ts";
import { recordAdder } from "./jsonl.ts";
import type { ReadOptions } from "./reader.ts";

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

/** Reads an array of records as if each were a line of JSON Lines. */
export async function readKeyedArray(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  keepOrder: boolean,
  into: Collector,
): Promise<void> {
  const stream = new JsonChildren(options, keepOrder);
  const add = recordAdder(stream.record, options, into);
  const requireArray = (): void => {
    if (stream.root === ARRAY) return;
    const used = option(options.key === undefined ? "value" : "key");
    const state = stream.root === SCALAR
      ? "the JSON is one value"
      : notice`the JSON is an object; for a record on each line, add ${option("kind", "jsonl")}`;
    throw new ConvertError(notice`Cannot use ${used}: it needs an array of records, but ${state}`);
  };
  await stream.forEach(chunks, () => {
    requireArray();
    try {
      add();
    } catch (error) {
      if (isEntryFault(error)) stream.record.fail(error.message.replace(/^Cannot/, "cannot"));
      throw error;
    }
  });
  requireArray();
}
