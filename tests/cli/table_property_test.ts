import { assert, assertEquals, assertMatch } from "@std/assert";
import { sampleRows } from "../../convert/read/csv/parser.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { read, trp } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 150);

const PIECES = ["a", "Z", "é", "😀", "7", " ", '"', '"', '""', ",", ";", "|", "\\", "#"];
const BREAKS = ["\n", "\r\n", "\r", "\t"];

const enclose = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const encloseIf = (pattern: RegExp) => (cell: string) => pattern.test(cell) ? enclose(cell) : cell;

const WRITERS = [
  {
    name: "a spreadsheet's CSV",
    kind: "csv",
    delimiter: ",",
    start: "\ufeff",
    end: "\r\n",
    write: encloseIf(/[",\r\n]/),
  },
  {
    name: "a spreadsheet's semicolons",
    kind: "csv",
    delimiter: ";",
    end: "\r\n",
    write: encloseIf(/[";\r\n]/),
  },
  {
    name: "a spreadsheet's TSV",
    kind: "tsv",
    delimiter: "\t",
    end: "\r\n",
    write: encloseIf(/[",\t\r\n]/),
  },
  { name: "RFC 4180", kind: "csv", delimiter: ",", end: "\r\n", write: encloseIf(/[",\r\n]/) },
  {
    name: "RFC 4180 with every cell quoted",
    kind: "csv",
    delimiter: ",",
    end: "\n",
    write: enclose,
  },
  {
    name: "an unquoted TSV export",
    kind: "tsv",
    delimiter: "\t",
    end: "\n",
    write: (cell: string) => cell,
    isRaw: true,
  },
];

function* inChunks(bytes: Uint8Array, random: Random, most = 60) {
  for (let at = 0; at < bytes.length;) yield bytes.slice(at, at += 1 + random.below(most));
}

for (const { name, kind, delimiter, start = "", end, write, isRaw } of WRITERS) {
  Deno.test(`every cell of a random table is read back from ${name}`, async () => {
    let doubted = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const pieces = isRaw ? PIECES : [...PIECES, ...BREAKS];
      const text = () =>
        random.chance(0.2)
          ? ""
          : random.text(1 + random.below(5), pieces).trim() + (random.chance(0.1) ? "x" : "");
      const names = ["id", "name", "note", "more"].slice(0, 2 + random.below(3));
      const rows = Array.from({ length: 3 + random.below(20) }, (_, i) => [
        `${text().replace(/^[#\s]+/, "")}k${i}${text()}`,
        ...names.slice(1).map(text),
      ]);
      const lines = [names, ...rows].map((row) => row.map(write).join(delimiter));
      const file = start + lines.join(end) + (random.chance(0.5) ? end : "");
      const expected = Object.fromEntries(rows.map(([key, ...cells]) => [
        key,
        cells.length === 1
          ? cells[0]
          : Object.fromEntries(cells.map((cell, i) => [names[i + 1], cell])),
      ]));

      const { value, err } = await read(`--from ${kind}`, inChunks(utf8(file), random));
      assertEquals(value, expected, `seed ${seed}: ${JSON.stringify(file)}`);
      // Only tabs leave room for doubt, and then the flag that is named settles it.
      if (err === "") continue;
      doubted++;
      assertEquals([kind, err.includes("--quote")], ["tsv", true], `seed ${seed}: ${err}`);
      assertEquals(await read(`--from tsv --quote ${isRaw ? "none" : '"'}`, file), {
        value,
        err: "",
      });
    }
    assert(doubted < SEEDS / 5, `${doubted} tables were in doubt`);
  });
}

Deno.test("a line with no quote is split as the general scanner splits it", () => {
  const random = new Random(1);
  for (let round = 0; round < 2000; round++) {
    const passage = {
      text: random.text(random.below(20), ["a", ",", "😀", "\n", "\r", "#"]),
      line: 1,
    };
    const dialect = {
      delimiter: random.pick([",", "😀"]),
      quote: '"',
      comment: random.pick(["#", undefined]),
    };
    // Padding turns the fast path off, and this text has none.
    assertEquals(sampleRows(passage, dialect), sampleRows(passage, { ...dialect, padded: true }));
  }
});

Deno.test("any text is read or refused with its line, the same however its bytes arrive", async () => {
  const pieces = [
    ...PIECES,
    ...BREAKS,
    ",",
    ",",
    "\t",
    "\n",
    "\n",
    "\n",
    "# ",
    "'",
    "sep=",
    "1",
    "b",
  ];
  const flags = [
    "--no-header",
    "--trim",
    "--infer-types",
    "--escape \\",
    "--comment #",
    "--skip-lines 1",
    "--quote '",
    "--value 2",
  ];
  let readable = 0;
  for (let seed = 0; seed < SEEDS * 3; seed++) {
    const random = new Random(seed);
    const input = utf8(random.text(random.below(30), pieces));
    const words = [
      "encode - --from",
      random.pick(["csv", "tsv"]),
      ...flags.filter(() => random.chance(0.15)),
    ].join(" ");
    const whole = await trp(words, { input });
    assertEquals(await trp(words, { input: inChunks(input, random, 4) }), whole, `seed ${seed}`);
    if (whole.code === 0) readable++;
    else assertMatch(whole.err, /Cannot (read line \d+|use column '2'): /, `seed ${seed}`);
  }
  assert(readable > SEEDS / 2);
});

Deno.test("a cell longer than the text that a table is judged by is read whole", async () => {
  const cell = `a "${"line ".repeat(200)}"\n`.repeat(1100);
  for (const [kind, mark] of [["csv", ","], ["tsv", "\t"]]) {
    const row = `a${mark}${enclose(cell)}\n`;
    assertEquals(await read(`--from ${kind} --format dense`, `k${mark}v\n${row}`), {
      value: { a: cell },
      err: "",
    });
    assertEquals(await read(`--from ${kind} --no-header --format dense`, row), {
      value: { a: cell },
      err: "",
    });
  }
});
