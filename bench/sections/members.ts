import { probe } from "../harness/probe.ts";
import { figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

/** Searches of member names beside a plain set of them, and `select` beside `decodeJson`; all dense. */
export async function members(bench: Workbench): Promise<string[]> {
  const searches = await bench.rows(
    ["mime", "cities", "emoji", "bcd", "countries"],
    async (input) => {
      const { names, bytes, prefix, fuzzy } = await probe("records", "names", {
        source: input.path,
      });
      const cells = [prefix, fuzzy].flatMap(({ set, members }) => [members / 1e3, members / set]);
      return [[whole(names), whole(bytes), ...cells.map(figure)]];
    },
  );
  const selections = await bench.rows(["cities"], async (input) => {
    const { output: file } = await bench.document(input, "dense");
    const time = await probe("records", "selection", { file });
    const memory = await probe("records", "selectionMemory", { file });
    const megabytes = [memory.decodeJson / 1e6, memory.select / 1e6];
    return [
      [time.decodeJson, time.select, time.select / time.decodeJson, ...megabytes].map(figure),
    ];
  });
  return [
    table(
      [
        "Records of",
        "Names",
        "Record, bytes",
        "First 10 of a prefix, µs",
        "Over a set",
        "Nearest 10, µs",
        "Over a set",
      ],
      searches,
    ),
    table(
      [
        "Document",
        "decodeJson, ns an item",
        'select("[*].name"), ns',
        "Ratio",
        "decodeJson, MB",
        "select, MB",
      ],
      selections,
    ),
  ];
}
