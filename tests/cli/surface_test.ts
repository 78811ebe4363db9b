import { assertEquals, assertStringIncludes } from "@std/assert";
import { findCommand } from "../../cli/find_command.ts";
import { COMMANDS } from "../../cli/registry.ts";
import { ROOT } from "./support.ts";

Deno.test("the commands and flags are these, and the manual has each", async () => {
  const surface: Record<string, string> = {};
  const manual = Deno.readTextFileSync(`${ROOT}docs/cli.md`);
  for (const name of Object.keys(COMMANDS).filter((name) => name !== "codec")) {
    const flags = Object.keys((await findCommand(name)).flags);
    surface[name] = flags.sort().join(" ");
    for (const word of [`\`${name}`, ...flags.map((flag) => `--${flag}`)]) {
      assertStringIncludes(manual, word);
    }
  }
  assertEquals(surface, {
    info: "json",
    list: "json limit reverse types",
    dump: "json",
    validate: "json",
    get: "json max-bytes pretty",
    search: "json limit reverse types",
    fuzzy: "distance ignore-case json limit prefix transpositions types",
    match: "json limit reverse types",
    encode: "delimiter encoding format from infer-types keep-order key no-header normalize " +
      "output skip-lines trim value",
    decode: "json max-bytes output pretty to types",
    merge: "format max-bytes output",
    embed: "lang name output",
    serve: "cors host port",
    help: "",
    version: "",
  });
});
