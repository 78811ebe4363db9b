// The flags that give a build its memory, its threads and its temporary file.

import { assertEquals } from "@std/assert";
import { encodeKeys } from "../../mod.ts";
import { Random } from "../support/random.ts";
import { fails, ok, testInFolder } from "./support.ts";

const random = new Random(1);
const keys = Array.from({ length: 4000 }, () => random.text(3, "abcdefghijklmnop").repeat(200));
const lines = keys.join("\n");

testInFolder("neither threads nor memory change the bytes, and no file is left", async (folder) => {
  const expected = encodeKeys(keys, { format: "dense" });
  for (const flags of ["--threads 1 --memory 1.5m", "--threads 3 --memory 512KiB"]) {
    const words = `encode - --from lines --format dense ${flags} --tmp`.split(" ");
    assertEquals((await ok([...words, folder], lines)).bytes, expected);
  }
  assertEquals([...Deno.readDirSync(folder)], []);
});

Deno.test("a bad size or number of threads is refused with an example", async () => {
  for (const size of ["256", "0", "M", "1X", "1e9"]) {
    await fails(1, `encode - --from lines --memory ${size}`, /--memory.*such as 256M/, "a");
  }
  await fails(1, "encode - --from lines --threads 0", /--threads.*from 1/, "a");
});

testInFolder("a folder for temporary files that is not there is named", async (folder) => {
  const words = ["encode", "-", "--from", "lines", "--memory", "1K", "--tmp", `${folder}/absent`];
  await fails(2, words, /temporary files in .*absent.*--tmp/, keys[0]);
});
