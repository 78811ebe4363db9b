import { assertEquals } from "@std/assert";
import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";

const example = async (name, ...args) =>
  (await succeed(["deno", "run", "--allow-read", `examples/${name}.ts`, ...args], { cwd: ROOT }))
    .split("\n");

async function withTempFile(body) {
  const path = await Deno.makeTempFile({ suffix: ".trp" });
  try {
    await body(path);
  } finally {
    await Deno.remove(path);
  }
}

Deno.test("the router takes the longest network", async () => {
  assertEquals(await example("router", "192.0.2.200", "192.0.2.7", "203.0.113.9"), [
    "192.0.2.200 -> laboratory",
    "192.0.2.7 -> office",
    "203.0.113.9 -> upstream",
  ]);
});

Deno.test("the README's first commands print what the README says", () =>
  withTempFile(async (path) => {
    const [, commands, expected] = Deno.readTextFileSync(`${ROOT}README.md`)
      .match(/```sh\n([^#]+)# (.+)\n/);
    let output;
    for (const command of commands.trim().split("\n")) {
      const args = `deno task ${command}`.split(" ");
      output = await succeed(args.map((arg) => arg.endsWith(".trp") ? path : arg), { cwd: ROOT });
    }
    assertEquals(output, expected);
  }));
