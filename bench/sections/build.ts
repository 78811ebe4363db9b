import { DOCUMENTS, KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { probe } from "../harness/probe.ts";
import { figure, ratio, table } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

export async function build(bench: Workbench): Promise<string[]> {
  const keySets = await bench.rows(KEY_SETS, async (input) => {
    const [classic, dense] = await perFormat((format) => bench.keys(input, format));
    const marisa = (await bench.peer(input, "marisa"))?.buildMs;
    const fst = (await bench.peer(input, "fst"))?.buildMs;
    return [[
      ...[fst, marisa, classic.encodeMs, dense.encodeMs].map(figure),
      figure(ratio(classic.encodeMs, marisa)),
      figure(ratio(dense.encodeMs, marisa)),
    ]];
  });

  const documents = await bench.rows(DOCUMENTS, async (input) => {
    const parseMs = await probe("build_json", "parseMs", { path: input.path });
    return perFormat(async (format) => {
      const { encodeMs, decodeMs } = await bench.document(input, format);
      return [
        format,
        ...[parseMs, encodeMs, decodeMs].map(figure),
        figure(ratio(encodeMs, parseMs)),
        figure(ratio(decodeMs, parseMs)),
      ];
    });
  });

  return [
    table(
      ["Key set", "fst, ms", "marisa, ms", "Classic, ms", "Dense, ms"]
        .concat("Classic / marisa", "Dense / marisa"),
      keySets,
    ),
    table(
      ["Document", "Format", "JSON.parse, ms", "Encode, ms", "Decode, ms"]
        .concat("Encode / parse", "Decode / parse"),
      documents,
    ),
  ];
}
