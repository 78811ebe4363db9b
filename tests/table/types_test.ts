import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";

Deno.test("a row's type checks the names and values of a query", async () => {
  await succeed(["deno", "check", "--quiet", "tests/table/types_check.ts"], { cwd: ROOT });
});
