// One JSON document, stored as it is.

import {
  type BuildOptions,
  type Built,
  DocumentBuilder,
  Parser,
} from "../../../json/internal_write.ts";
import type { Warn } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { Roundings } from "../numbers.ts";
import { parseStream } from "./stream.ts";

/** Gives the entries of `encodeJsonText`, in bounded memory. */
export async function buildDocument(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  build: BuildOptions,
  warn: Warn,
): Promise<Built> {
  const { keepDigits = false, form } = options;
  const roundings = new Roundings();
  const onLongDecimal = (text: string): boolean => {
    if (!keepDigits) roundings.add(text, () => parser.position.line);
    return keepDigits;
  };
  const builder = new DocumentBuilder({ ...build, onLongDecimal });
  const parser: Parser = new Parser(builder.tape, { onValue: () => builder.onValue(), form });
  await parseStream(chunks, options, parser, () => builder.settle());
  roundings.report(warn);
  return await builder.finish();
}
