import { assertEquals } from "@std/assert";
import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";

const example = async (name, ...args) =>
  (await succeed(["deno", "run", "--allow-read", `examples/${name}.ts`, ...args], { cwd: ROOT }))
    .split("\n");

Deno.test("the router takes the longest network", async () => {
  assertEquals(await example("router", "192.0.2.200", "192.0.2.7", "203.0.113.9"), [
    "192.0.2.200 -> laboratory",
    "192.0.2.7 -> office",
    "203.0.113.9 -> upstream",
  ]);
});

const blocksOf = (language) =>
  Array.from(
    Deno.readTextFileSync(`${ROOT}README.md`).matchAll(
      new RegExp(`\`\`\`${language}\\n([^\`]+)`, "g"),
    ),
    ([, block]) => block,
  );

Deno.test("the README's commands print what the README says", async () => {
  const folder = await Deno.makeTempDir();
  try {
    assertEquals(blocksOf("sh").length, 4);
    for (const block of blocksOf("sh")) {
      let output;
      for (const command of block.match(/^trp .+/gm)) {
        const args = command.match(/"[^"]+"|\S+/g)
          .map((arg) => arg.endsWith(".trp") ? `${folder}/${arg}` : arg.replaceAll('"', ""));
        output = await succeed(["deno", "run", "-A", "cli.ts", ...args.slice(1)], { cwd: ROOT });
      }
      assertEquals(output.split("\n"), block.match(/(?<=^# ).+/gm));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("the README's programs print what their comments say", async () => {
  assertEquals(blocksOf("ts").length, 4);
  for (const block of blocksOf("ts")) {
    const output = await succeed(["deno", "eval", block], { cwd: ROOT });
    assertEquals(output.split("\n"), block.match(/(?<=; \/\/ ).+/g));
  }
});
