import {
  decodeTraksht2,
  encodeTraksht2,
  generateTraksht2Table,
  indexTraksht2Table,
  listTraksht2Table,
  traksht2TableStats,
} from "../../codecs/mod.ts";
import { MAX_DIGIT, MIN_KEY } from "../../codecs/traksht2/format.ts";
import { HEADER_BYTES, MAX_TABLE_BYTES } from "../../codecs/traksht2/table_file.ts";
import { type Args, badValue } from "../args.ts";
import { UsageError } from "../errors.ts";
import { isStandardInput } from "../io/input.ts";
import { checkBinaryOutput, writeBytes } from "../io/output.ts";
import { printField } from "../print/facts.ts";
import type { Shell } from "../shell.ts";
import { type Actions, conversion, withFile } from "./action.ts";

export const traksht2: Actions = {
  encode: conversion("maybe text", ["table"], async (args, shell) => {
    const table = await readTable(args, shell);
    return (data) => encodeTraksht2(data, { table });
  }),

  decode: conversion("maybe text", ["table", "max-bytes"], async (args, shell) => {
    const options = { maxBytes: args.integer("max-bytes"), table: await readTable(args, shell) };
    return (file) => decodeTraksht2(file, options);
  }),

  table: {
    operands: [],
    flags: ["output", "depth", "size", "max-counter"],
    async run(_, args, shell) {
      const options = {
        depth: args.integer("depth", MIN_KEY, MAX_DIGIT),
        maxBytes: tableSize(args),
        maxCounter: args.integer("max-counter"),
      };
      checkBinaryOutput(args.text("output"), shell);
      shell.status("Generating the table");
      await writeBytes(args.text("output"), generateTraksht2Table(options), shell);
    },
  },

  index: {
    operands: ["TABLE"],
    flags: [],
    async run([path], _, shell) {
      if (isStandardInput(path)) {
        throw new UsageError("Cannot index standard input: the indexes go beside a named file");
      }
      for (const [suffix, by] of [[".idx", "key"], [".rev", "address"]] as const) {
        shell.status(`Sorting by ${by}`);
        const index = await withFile(path, shell, (table) => indexTraksht2Table(table, by));
        await writeBytes(path + suffix, index, shell);
      }
    },
  },

  stats: {
    operands: ["TABLE"],
    flags: ["json"],
    async run([path], args, shell) {
      const stats = await withFile(path, shell, traksht2TableStats);
      if (args.has("json")) return shell.print(JSON.stringify(stats));
      printField(shell, "Entries", stats.entries);
      printField(shell, "Size", `${stats.bytes} bytes`);
      for (const [length, count] of Object.entries(stats.byKeyLength)) {
        printField(shell, `Length ${length}`, count);
      }
    },
  },

  list: {
    operands: ["TABLE", "[PREFIX]"],
    flags: ["json"],
    async run([path, prefix = ""], args, shell) {
      if (/[^\da-f]/i.test(prefix)) {
        throw new UsageError(`Cannot use prefix '${prefix}': expected hex digits`);
      }
      const entries = await withFile(path, shell, (table) => listTraksht2Table(table, prefix));
      for (const [key, address] of entries) {
        shell.print(
          args.has("json")
            ? JSON.stringify({ key, address })
            : `${key.padEnd(MAX_DIGIT)} ${address}`,
        );
      }
    },
  },
};

function tableSize(args: Args): number | undefined {
  const size = args.size("size", HEADER_BYTES);
  if (size === undefined || size <= MAX_TABLE_BYTES) return size;
  throw badValue("size", args.text("size")!, "a size such as 64M, up to 2G");
}

/** Checks the table apart from the input, so that a fault in it names the right file. */
async function readTable(args: Args, shell: Shell): Promise<Uint8Array | undefined> {
  const path = args.text("table");
  if (path === undefined) return undefined;
  if (isStandardInput(path) && args.operands.some(isStandardInput)) {
    throw new UsageError(
      "Cannot read standard input twice: name a file for the table or the input",
    );
  }
  return await withFile(path, shell, (table) => {
    traksht2TableStats(table);
    return table;
  });
}
