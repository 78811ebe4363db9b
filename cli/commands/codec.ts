import { Args } from "../args.ts";
import { radix } from "../codecs/radix.ts";
import { tcv3 } from "../codecs/tcv3.ts";
import { traksht2 } from "../codecs/traksht2.ts";
import { treezip } from "../codecs/treezip.ts";
import { type Command, JSON_FLAG, OUTPUT_FLAG } from "../command.ts";
import { UsageError } from "../errors.ts";

const CODECS = { treezip, radix, tcv3, traksht2 };

export const command: Command = {
  operands: ["NAME", "ACTION", "[ARGS...]"],
  flags: {
    ...OUTPUT_FLAG,
    ...JSON_FLAG,
    "max-bytes": { value: "N", help: "The most a file may decode to; defaults to 16 MiB" },
    "address-bits": { value: "N", help: "treezip encode: bits of position that the tree may test" },
    "history-bits": { value: "N", help: "treezip encode: earlier data bits that it may test" },
    table: { value: "FILE", help: "traksht2: a table to use in place of the depth 7 one" },
    depth: { value: "N", help: "traksht2 table: the longest key, 5 to 15; defaults to 7" },
    size: { value: "SIZE", help: "traksht2 table: the largest file; defaults to 1G" },
    "max-counter": { value: "N", help: "traksht2 table: the last counter for each key length" },
  },
  details: `NAME is treezip, radix, tcv3 or traksht2. On most data they lose to gzip.

  trp codec NAME encode IN [-o OUT]        tcv3 reads lines of label, tab and trits (-0+)
  trp codec NAME decode IN [-o OUT]
  trp codec radix find FILE WORD           Print a word's positions, counted from 0
  trp codec traksht2 table [-o OUT]        Generate a table
  trp codec traksht2 index TABLE           Write TABLE.idx and TABLE.rev
  trp codec traksht2 stats TABLE           Count a table's entries
  trp codec traksht2 list TABLE [PREFIX]   Print the keys that start with some hex digits`,
  run(args, shell) {
    const [name, verb, ...rest] = args.operands;
    const action = pick("action", verb, pick("codec", name, CODECS));
    const stray = Object.keys(command.flags).find((flag) =>
      args.has(flag) && !action.flags.includes(flag)
    );
    if (stray) throw new UsageError(`Cannot use --${stray}: it does not apply to ${name} ${verb}`);
    const { operands } = new Args(["--", ...rest], { ...command, operands: action.operands });
    return action.run(operands, args, shell);
  },
};

function pick<T>(kind: string, name: string, choices: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(choices, name)) return choices[name];
  const names = Object.keys(choices).join(", ");
  throw new UsageError(`Cannot use ${kind} '${name}': expected one of ${names}`);
}
