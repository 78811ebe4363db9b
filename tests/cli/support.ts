import { assertEquals, assertMatch } from "@std/assert";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { main } from "../../cli/main.ts";
import { utf8 } from "../support/bytes.ts";
import { BIN, HOST, runHosted } from "./hosted.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

type Input = string | Uint8Array;

export interface Setup {
  /** Standard input, whole or as the chunks that it arrives in. */
  input?: Input | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  terminal?: boolean;
  color?: boolean;
}

const ALLOWED = ["--allow-read", "--allow-write", "--allow-net", "--no-prompt"];

/** The start of a command line that runs `trp` as a process, with only the permissions it asks for. */
export const COMMAND = HOST
  ? [HOST, BIN]
  : [Deno.execPath(), "run", "--quiet", ...ALLOWED, `${ROOT}cli.ts`];

/** Runs `trp` in this process, or in the one of `TRP_ON`. A string of words is split at its spaces. */
export async function trp(line: string | string[], { input = "", terminal, color }: Setup = {}) {
  const words = typeof line === "string" ? line.split(" ") : line;
  const whole = typeof input === "string" ? utf8(input) : input;
  const readable = ReadableStream.from(whole instanceof Uint8Array ? [whole] : whole);
  const { code, out, err } = await (HOST ? runHosted : runHere)(
    { words, terminal, color },
    readable,
  );
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  return { code, bytes: out, out: text(out), err: text(err) };
}

async function runHere({ words, terminal, color }, readable: ReadableStream<Uint8Array>) {
  const sink = (parts: Uint8Array[]) => ({
    isTerminal: () => terminal ?? false,
    writeSync: (bytes: Uint8Array) => (parts.push(bytes.slice()), bytes.length),
  });
  const [out, err]: Uint8Array[][] = [[], []];
  const io = { stdin: { readable }, stdout: sink(out), stderr: sink(err), noColor: !color };
  const code = await main(words, io);
  const join = (parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));
  return { code, out: join(out), err: join(err) };
}

/** Runs a command that must succeed. */
export async function ok(words: string | string[], input?: Setup["input"]) {
  const result = await trp(words, { input });
  assertEquals(result.code, 0, result.err);
  return result;
}

/** Runs a command that must fail with this code and one line, and print nothing else. */
export async function fails(code: number, words: string | string[], cause: RegExp, input?: Input) {
  const result = await trp(words, { input });
  assertEquals([result.code, result.out], [code, ""], result.err);
  assertMatch(result.err, /^trp: .*\n$/);
  assertMatch(result.err, cause);
}

/** What `encode` with these flags makes of an input, as a value, and what it says of it. */
export async function read(flags: string, input: Setup["input"]) {
  const { bytes, err } = await ok(`encode - ${flags}`, input);
  return { value: JSON.parse((await ok("decode -", bytes)).out), err };
}

export function testInFolder(
  name: string,
  test: (folder: string) => void | Promise<void>,
  ignore = false,
) {
  Deno.test(name, { ignore }, async () => {
    const folder = await Deno.makeTempDir();
    try {
      await test(folder);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

export function save(folder: string, name: string, content: Input) {
  Deno.writeFileSync(`${folder}/${name}`, typeof content === "string" ? utf8(content) : content);
  return `${folder}/${name}`;
}

export const namesIn = (folder: string) =>
  Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

export const IS_WINDOWS = Deno.build.os === "windows";
