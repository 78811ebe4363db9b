// JSON text in chunks and with a tiny budget, against `encodeJsonText`; and the changes of a patch.

import { ConvertError } from "../../../convert/notice.ts";
import { applyChanges } from "../../../convert/read/json/changes.ts";
import { Dict, encode } from "../../../core/mod.ts";
import { openStore } from "../../../core/open.ts";
import { bytesOf } from "../../../core/write/file_writer.ts";
import { Workspace } from "../../../core/write/workspace.ts";
import { decodeJsonText, encodeJsonText } from "../../../json/mod.ts";
import { JsonReader } from "../../../json/read/reader.ts";
import { readSource } from "../../../json/read/source.ts";
import { DocumentBuilder } from "../../../json/write/document_builder.ts";
import { Parser } from "../../../json/write/from_text.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { mutateText } from "../inputs/mutate.ts";
import { allowed, attempt, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";
import { json } from "./json_text.ts";

/** So little that a container of a few values gets a sorter of its own. */
const MEMORY = 1 << 13;

export const jsonStream: Target<Uint8Array> = {
  share: 2,
  make(random: Random): Uint8Array {
    const text = json.make(random);
    return typeof text === "string" ? utf8(text) : text;
  },
  async check(input: Uint8Array, random: Random): Promise<Verdict> {
    const keepOrder = random.chance(0.5);
    const expected = attempt(() =>
      encodeJsonText(input, { keyOrder: keepOrder ? "source" : "sorted" })
    );
    // Whoever reads a stream takes off its byte-order mark, as that names the encoding.
    const hasMark = input[0] === 0xef && input[1] === 0xbb && input[2] === 0xbf;
    const found = await build(input.subarray(hasMark ? 3 : 0), keepOrder, random).catch(allowed);
    const [a, b] = [found, expected].map((result) =>
      failed(result) ? result.message : show(result)
    );
    expectSame("the streamed file", a, b);
    return failed(found) ? "refused" : "sound";
  },
};

async function build(text: Uint8Array, keepOrder: boolean, random: Random): Promise<Uint8Array> {
  const workspace = new Workspace({ memory: MEMORY });
  const builder = new DocumentBuilder({ format: "classic", keepOrder, workspace });
  const parser = new Parser(builder.tape, { onValue: () => builder.onValue() });
  for (let at = 0; at < text.length;) parser.push(text.subarray(at, at += 1 + random.below(12)));
  parser.end();
  return bytesOf((await builder.finish()).file);
}

const LINES = [
  '{"key":"a","value":1}',
  '{"key":1,"value":{"z":[],"a.b":-0}}',
  '{"key":0,"deleted":true}',
  '{"key":"b","index":0}',
  '{"key":"c","value":"\\ud800","index":1}',
  '{"key":"\\u0001root","value":"NaN","type":"float32"}',
  '{"keyBase64":"/w==","value":"AQ==","type":"blob"}',
  '{"key":"s","valueBase64":"/w==","type":"string"}',
  '{"root":"object","keyOrder":"source"}',
  '{"root":"dictionary"}',
  '{"root":"array"}',
  '{"root":"scalar","value":1e999}',
];
const WORDS = [
  ...'{}[]",:01-\n',
  "null",
  "true",
  '"index":2,',
  '"type":"int",',
  "\\ud800",
  "\\u0001",
];

export const changes: Target<string> = {
  share: 2,
  make(random: Random): string {
    const text = Array.from({ length: 1 + random.below(3) }, () => random.pick(LINES)).join("\n");
    return random.chance(0.5) ? text : mutateText(random, text, WORDS);
  },
  async check(input: string, random: Random): Promise<Verdict> {
    const text = random.pick(['{"b":[1],"a":2}', '{"a":1}', "[1,[2]]", "7", undefined]);
    const bytes = text === undefined
      ? encode({ a: 1, b: random.pick([0.5, Uint8Array.of(1)]) })
      : encodeJsonText(text, { keyOrder: random.pick(["sorted", "source"] as const) });
    const old = {
      reader: new JsonReader(readSource(openStore(bytes)), undefined),
      blame: (error: unknown): unknown => error,
    };
    let file: Uint8Array;
    try {
      const chunks = ReadableStream.from([utf8(input)]);
      file = bytesOf((await applyChanges(old, chunks, "classic", new Workspace())).file);
    } catch (error) {
      if (error instanceof ConvertError && error.line !== undefined) return "refused";
      throw new Error("The changes were refused without a line", { cause: error });
    }
    if (!Dict.open(file).has("\x01root")) return "sound";
    // A document must be just what encoding its text gives.
    const again = encodeJsonText(decodeJsonText(file), { keyOrder: "source" });
    expectSame("the patched document", show(file), show(again));
    return "sound";
  },
};
