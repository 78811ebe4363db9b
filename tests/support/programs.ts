// Other programs, for the runtime, inspector and install suites. `deno task ok` installs them in
// .ci/node_modules; until it has, the tests that need them show as ignored.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs/exists";
import { fileURLToPath } from "node:url";

const MODULES = new URL("../../.ci/node_modules/", import.meta.url);

/** How long to wait for what must happen, on however busy a machine. */
export const PATIENCE_MS = 120_000;

export const program = (name: string) => fileURLToPath(new URL(`.bin/${name}`, MODULES));

export const modulePath = (path: string) => new URL(path, MODULES);

/** The compiler of a package by its path, since two packages claim the name `tsc`. */
export const tsc = (
  name: string,
) => ["node", fileURLToPath(modulePath(`${name}/bin/tsc`))];

export const lacksPrograms = () => !existsSync(MODULES);

/** A test that is given an empty folder, which is removed after it. */
export function folderTest(
  name: string,
  body: (folder: string, test: Deno.TestContext) => void | Promise<void>,
) {
  Deno.test(name, { ignore: lacksPrograms() }, async (test) => {
    const folder = await Deno.makeTempDir({ prefix: "trp-" });
    try {
      await body(folder, test);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

/** Runs a command to its end. */
export async function outcome(
  [name, ...args]: string[],
  options: Deno.CommandOptions = {},
) {
  const path = name === "deno" ? Deno.execPath() : name;
  const { code, stdout, stderr } = await new Deno.Command(path, { args, ...options }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, err };
}

/** Runs a command, which must succeed, and gives its standard output. */
export async function succeed(
  command: string[],
  options?: Deno.CommandOptions,
) {
  const { code, out, err } = await outcome(command, options);
  assert(code === 0, `${command.join(" ")} failed:\n${out}${err}`);
  return out.trim();
}

/** Waits for something to come to have a value. */
export async function eventually(read: () => unknown, expected: unknown) {
  for (
    const end = Date.now() + PATIENCE_MS;;
    await new Promise((go) => setTimeout(go, 25))
  ) {
    try {
      return assertEquals(await read(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}
