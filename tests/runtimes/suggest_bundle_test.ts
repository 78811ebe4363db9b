import { assertEquals } from "@std/assert";
import { bundle } from "../../tools/project.ts";
import { folderTest } from "../support/programs.ts";

folderTest("a bundle carries the search for suggestions only if it opens them", async (folder) => {
  // Unless it is minified, a bundle names each module that has any code in it.
  const carried = async (names, module) => {
    const url = import.meta.resolve(`../../${module}/mod.ts`);
    Deno.writeTextFileSync(`${folder}/entry.ts`, `export { ${names} } from "${url}";`);
    const code = await bundle(`${folder}/entry.ts`, "--platform=browser");
    return ["read", "write"].filter((part) => RegExp(`^// (.*/)?suggest/${part}/`, "m").test(code));
  };
  assertEquals(await carried("createHandler, RemoteDict", "edge"), []);
  assertEquals(await carried("RemoteSuggester", "edge"), ["read"]);
  assertEquals(await carried("Suggester", "suggest"), ["read"]);
  assertEquals(await carried("encodeSuggestions", "suggest"), ["write"]);
});
