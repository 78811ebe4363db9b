// deno task fuzz: tries every parser on damaged input. Only an answer or a TriePackError may come
// out, soon and in bounded memory, and where there is a simpler way to the answer they must agree.

import { parseArgs } from "@std/cli/parse-args";
import { randomFor, runJob } from "./job.ts";
import type { Target } from "./target.ts";
import * as exported from "./targets/mod.ts";

const TARGETS: Record<string, Target> = exported;

const USAGE = `Usage: deno task fuzz [--seed N] [--count N] [--target NAME,...] [--seconds N]
       deno task fuzz --seed N --target NAME --case N [--save FILE]

--seed     chooses the cases; defaults to a new one each run
--count    cases in all, shared among the targets; defaults to 1000000
--target   ${Object.keys(TARGETS).join(", ")}
--seconds  processor time that one case may take; defaults to 1
--case     replays one case, and --save writes its input to a file`;

function misuse(state: string): never {
  console.error(`Cannot fuzz: ${state}\n\n${USAGE}`);
  Deno.exit(2);
}

const flags = parseArgs(Deno.args, {
  string: ["seed", "count", "target", "seconds", "case", "save"],
  boolean: ["help"],
  unknown: (word) => misuse(`${word} is no flag of the fuzzer`),
});
if (flags.help) {
  console.log(USAGE);
  Deno.exit();
}

function whole(name: "seed" | "count" | "seconds" | "case", fallback: number): number {
  const text = flags[name] ?? String(fallback);
  return /^\d{1,9}$/.test(text) ? Number(text) : misuse(`--${name} is ${text}, expected a count`);
}

const seed = whole("seed", Math.floor(Math.random() * 1e9));
const names = flags.target?.split(",") ?? Object.keys(TARGETS);
for (const name of names) if (!Object.hasOwn(TARGETS, name)) misuse(`no target is called ${name}`);
const isReplay = flags.case !== undefined || flags.save !== undefined;
if (isReplay && (!flags.case || !flags.seed || names.length > 1)) {
  misuse("a replay needs --case, --seed and one --target");
}
const from = whole("case", 0);
const count = isReplay ? 1 : whole("count", 1_000_000);
const seconds = whole("seconds", 1);

if (flags.save !== undefined) {
  const input = TARGETS[names[0]].make(randomFor(seed, from));
  // As JSON, since text may hold a lone surrogate.
  if (typeof input === "string") Deno.writeTextFileSync(flags.save, JSON.stringify(input));
  else Deno.writeFileSync(flags.save, input);
}

const printRow = (name: string, ...cells: (string | number)[]): void =>
  console.log(name.padEnd(14) + cells.map((cell) => String(cell).padStart(9)).join(""));

const module = import.meta.resolve("./targets/mod.ts");
const shares = names.reduce((sum, name) => sum + TARGETS[name].share, 0);
printRow(`seed ${seed}`, "cases", "refused", "damaged", "sound", "seconds");
for (const target of names) {
  const cases = Math.ceil(count * TARGETS[target].share / shares);
  const start = performance.now();
  const { refused, damaged, sound, failure } = await runJob(
    { module, target, seed, from, to: from + cases, seconds },
  );
  if (failure) {
    const replay = `deno task fuzz --seed ${seed} --target ${target} --case ${failure.index}`;
    console.log(`${target} FAILED: ${failure.reason}\nReplay: ${replay}\n`);
    Deno.exitCode = 1;
  } else {
    printRow(
      target,
      cases,
      refused,
      damaged,
      sound,
      ((performance.now() - start) / 1000).toFixed(1),
    );
  }
}
