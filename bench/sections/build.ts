import { DOCUMENTS, KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { compared, figure, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

/** Over marisa's build for a key set, and over JSON.parse for a document. */
const ENCODE_LIMITS: Record<string, number> = {
  "english classic": 3,
  "english dense": 10,
  "bcd dense": 50,
};
const DECODE_LIMITS: Record<string, number> = { "bcd dense": 5 };

export async function build(bench: Workbench): Promise<string[]> {
  const keySets = await bench.rows(KEY_SETS, async (input) => {
    const [classic, dense] = await perFormat((format) => bench.keys(input, format));
    const marisa = (await bench.peer(input, "marisa"))?.buildMs;
    const fst = (await bench.peer(input, "fst"))?.buildMs;
    return [[
      ...[fst, marisa, classic.encodeMs, dense.encodeMs].map(figure),
      ...compared(classic.encodeMs, marisa, ENCODE_LIMITS[`${input.name} classic`]),
      ...compared(dense.encodeMs, marisa, ENCODE_LIMITS[`${input.name} dense`]),
    ]];
  });

  const documents = await bench.rows(DOCUMENTS, async (input) => {
    const parseMs = await probe("build_json", "parseMs", { path: input.path });
    return perFormat(async (format) => {
      const { encodeMs, decodeMs } = await bench.document(input, format);
      return [
        format,
        ...[parseMs, encodeMs, decodeMs].map(figure),
        ...compared(encodeMs, parseMs, ENCODE_LIMITS[`${input.name} ${format}`]),
        ...compared(decodeMs, parseMs, DECODE_LIMITS[`${input.name} ${format}`]),
      ];
    });
  });

  return [
    table(
      ["Key set", "fst, ms", "marisa, ms", "Classic, ms", "Dense, ms"]
        .concat("Classic / marisa", "Target", "Dense / marisa", "Target"),
      keySets,
    ),
    table(
      ["Document", "Format", "JSON.parse, ms", "Encode, ms", "Decode, ms"]
        .concat("Encode / parse", "Target", "Decode / parse", "Target"),
      documents,
    ),
  ];
}
