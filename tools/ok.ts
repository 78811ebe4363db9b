// Runs every check, goes on past a failure, and ends with one line of totals. The arguments, if
// any, are a test command to run in place of `deno task test`.

import { toText } from "@std/streams/to-text";
import { ENTRY_POINTS, ROOT } from "./project.ts";

interface Tally {
  passed: number;
  failed: number;
}

/** The last line of `deno test`, once its colours are gone. */
const SUMMARY = /^(?:ok|FAILED) \| (\d+) passed[^|]*\| (\d+) failed/gm;
// deno-lint-ignore no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** Suites that need other programs, and that `deno task test` leaves out. */
const OUTSIDE_SUITES = ["tests/runtimes", "tests/inspector", "tests/install"];

const PAGES = ["inspector", "examples/search_box"];

/** Runs a command with its output passed through, and keeps a copy of that. */
async function run(
  command: string[],
): Promise<{ success: boolean; output: string }> {
  console.log(`\n$ ${command.join(" ")}`);
  const [program, ...args] = command;
  const path = program === "deno" ? Deno.execPath() : program;
  const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(path, { args, cwd: ROOT, ...streams }).spawn();
  const texts = await Promise.all([
    relay(child.stdout, Deno.stdout),
    relay(child.stderr, Deno.stderr),
  ]);
  return { success: (await child.status).success, output: texts.join("\n").replace(COLOUR, "") };
}

async function relay(
  from: ReadableStream<Uint8Array>,
  to: typeof Deno.stdout,
): Promise<string> {
  const [shown, kept] = from.tee();
  const [text] = await Promise.all([
    toText(kept),
    shown.pipeTo(to.writable, { preventClose: true }),
  ]);
  return text;
}

/** A check is one pass or one failure. */
async function check(command: string[]): Promise<Tally> {
  const { success } = await run(command);
  return { passed: Number(success), failed: Number(!success) };
}

/** A check that a warning fails too. */
async function strictCheck(command: string[]): Promise<Tally> {
  const { success, output } = await run(command);
  const isClean = success && !/^warning\b/im.test(output);
  return { passed: Number(isClean), failed: Number(!isClean) };
}

/** Installing is no check, but it can fail. */
async function setUp(command: string[]): Promise<Tally> {
  return { ...await check(command), passed: 0 };
}

/** A suite counts its tests. One that crashes, or runs none, is at least one failure. */
async function suite(command: string[]): Promise<Tally> {
  const { success, output } = await run(command);
  const summary = [...output.matchAll(SUMMARY)].at(-1);
  const passed = Number(summary?.[1] ?? 0);
  return { passed, failed: Math.max(Number(summary?.[2] ?? 0), success && passed > 0 ? 0 : 1) };
}

const STEPS: [(command: string[]) => Promise<Tally>, ...string[]][] = [
  [suite, ...Deno.args.length > 0 ? Deno.args : ["deno", "task", "test"]],
  [check, "deno", "fmt", "--check"],
  [check, "deno", "lint"],
  [check, "deno", "check", "--quiet", "**/*.ts", "!tests", ...PAGES.map((page) => `!${page}`)],
  // Apart, or the pages' DOM types would hide a use of the DOM in the library.
  [check, "deno", "check", "--quiet", ...PAGES],
  [check, "deno", "doc", "--lint", ...ENTRY_POINTS],
  [strictCheck, "deno", "publish", "--dry-run", "--allow-dirty"],
  [setUp, "npm", "ci", "--prefix", ".ci", "--no-audit", "--no-fund"],
  [suite, "deno", "task", "test:node"],
  [suite, "deno", "test", "-A", "--no-check", ...OUTSIDE_SUITES],
];

const total: Tally = { passed: 0, failed: 0 };
const failures: string[] = [];
for (const [step, ...command] of STEPS) {
  const { passed, failed } = await step(command).catch(
    (error: Error): Tally => {
      console.error(`Cannot run ${command[0]}: ${error.message}`);
      return { passed: 0, failed: 1 };
    },
  );
  total.passed += passed;
  total.failed += failed;
  if (failed > 0) failures.push(`Failed: ${command.join(" ")}`);
}
console.log(
  ["", ...failures, `${total.passed} passed, ${total.failed} failed`].join(
    "\n",
  ),
);
Deno.exit(total.failed > 0 ? 1 : 0);
