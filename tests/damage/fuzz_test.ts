import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { randomFor, runJob } from "../../tools/fuzz/job.ts";
import * as targets from "../../tools/fuzz/targets/mod.ts";
import { succeed } from "../support/programs.ts";

const MAIN = fileURLToPath(new URL("../../tools/fuzz/main.ts", import.meta.url));

Deno.test("a slice of the fuzzer finds no fault, and reaches past the door of every parser", async () => {
  // The time allowed is for a hang, not a slow machine.
  const flags = ["--seed=1", "--count=2500", "--seconds=20"];
  const rows = (await succeed(["deno", "run", "-A", MAIN, ...flags])).split("\n").slice(1)
    .map((row) => row.split(/ +/));
  const reached = rows.filter(([, , , , sound]) => Number(sound) > 0).map(([name]) => name);
  assertEquals(reached, Object.keys(targets));
});

Deno.test("a case can be replayed and saved without those before it", async () => {
  const path = await Deno.makeTempFile();
  try {
    const flags = ["--seed=1", "--target=classic", "--case=999999", `--save=${path}`];
    assertMatch(await succeed(["deno", "run", "-A", MAIN, ...flags]), /^classic +1 /m);
    assertEquals(Deno.readFileSync(path), targets.classic.make(randomFor(1, 999_999)));
  } finally {
    await Deno.remove(path);
  }
});

for (
  const [target, seconds, reason] of [
    ["throws", 20, "RangeError"],
    ["spins", 0.2, "takes over 0.2 s"],
    ["fills", 20, "bytes"],
    ["reserves", 20, "takes buffers"],
    ["waits", 0.2, "never finishes"],
  ]
) {
  Deno.test(`the fuzzer names the case in which a parser ${target}`, async () => {
    const module = import.meta.resolve("./faulty_targets.ts");
    const { failure } = await runJob({ module, target, seed: 1, from: 10, to: 20, seconds });
    assertEquals(failure.index, 13);
    assertStringIncludes(failure.reason, reason);
  });
}
