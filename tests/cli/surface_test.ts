import { assert, assertEquals } from "@std/assert";
import { findCommand } from "../../cli/find_command.ts";
import { COMMANDS } from "../../cli/registry.ts";
import { ROOT } from "./support.ts";

Deno.test("the commands and flags are these, and the manual has each", async () => {
  const surface: Record<string, string> = {};
  const manual = ["cli", "input-files", "large-inputs", "suggestions", "edge"]
    .map((page) => Deno.readTextFileSync(`${ROOT}docs/${page}.md`)).join();
  for (const name of Object.keys(COMMANDS).filter((name) => name !== "codec")) {
    const flags = Object.keys((await findCommand(COMMANDS, name)).flags);
    surface[name] = flags.sort().join(" ");
    for (const word of [`\`${name}`, ...flags.map((flag) => `--${flag}`)]) {
      assert(manual.includes(word), `the manual lacks ${word}`);
    }
  }
  assertEquals(surface, {
    info: "json",
    list: "gt gte in json limit lt lte max-bytes reverse types",
    dump: "json",
    validate: "json",
    diff: "json max-bytes output",
    get: "json max-bytes pretty raw",
    query:
      "count count-by explain ignore-case json limit no-formula-guard offset order-by select to where",
    search: "in json limit max-bytes reverse types",
    fuzzy: "distance ignore-case in json limit max-bytes prefix transpositions types",
    match: "in json limit max-bytes reverse types",
    select: "json limit max-bytes pretty raw",
    suggest: "correct json limit search typos",
    encode:
      "alias comment delimiter encoding escape format from in index infer-types keep-digits keep-order key memory no-fold no-formula-guard no-header no-words normalize output quote skip-lines suggest table text threads tmp trim value weight",
    decode: "json max-bytes no-formula-guard output pretty to types",
    merge: "format max-bytes memory output threads tmp",
    patch: "format max-bytes memory output threads tmp",
    embed: "lang name output",
    split: "output size",
    serve: "cors host max-work port",
    help: "",
    version: "",
  });
});
