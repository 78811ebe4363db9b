import { assertEquals, assertMatch } from "@std/assert";
import { fileURLToPath } from "node:url";
import { main } from "../../cli/main.ts";
import { concat } from "../../convert/read/text.ts";
import { utf8 } from "../support/bytes.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

type Input = string | Uint8Array;

export interface Setup {
  /** Standard input, whole or as the chunks that it arrives in. */
  input?: Input | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  terminal?: boolean;
  color?: boolean;
}

/** Runs `trp` in this process. A string of words is split at its spaces. */
export async function trp(words: string | string[], { input = "", terminal, color }: Setup = {}) {
  const sink = (parts: Uint8Array[]) => ({
    isTerminal: () => terminal ?? false,
    writeSync: (bytes: Uint8Array) => (parts.push(bytes.slice()), bytes.length),
  });
  const [out, err]: Uint8Array[][] = [[], []];
  const whole = typeof input === "string" ? utf8(input) : input;
  const code = await main(typeof words === "string" ? words.split(" ") : words, {
    stdin: { readable: ReadableStream.from(whole instanceof Uint8Array ? [whole] : whole) },
    stdout: sink(out),
    stderr: sink(err),
    noColor: !color,
  });
  const text = (parts: Uint8Array[]) => new TextDecoder().decode(concat(parts));
  return { code, bytes: concat(out), out: text(out), err: text(err) };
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
  test: (folder: string) => Promise<void>,
  ignore = false,
) {
  Deno.test(name, { ignore }, async () => {
    const folder = await Deno.makeTempDir();
    await test(folder).finally(() => Deno.remove(folder, { recursive: true }));
  });
}

export function save(folder: string, name: string, content: Input) {
  Deno.writeFileSync(`${folder}/${name}`, typeof content === "string" ? utf8(content) : content);
  return `${folder}/${name}`;
}

export const namesIn = (folder: string) =>
  Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

export const IS_WINDOWS = Deno.build.os === "windows";
