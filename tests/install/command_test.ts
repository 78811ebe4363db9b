import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { COMMANDS } from "../../cli/registry.ts";
import { folderTest, succeed } from "../support/programs.ts";
import { copyCheckout } from "./checkout.ts";

folderTest(
  "the installed trp works with the clone, the cache and the PATH gone",
  async (folder) => {
    const clone = copyCheckout(folder);
    const root = { DENO_INSTALL_ROOT: `${folder}/my tools` };
    // The second time it replaces itself.
    for (let i = 0; i < 2; i++) {
      await succeed(["deno", "task", "install"], {
        cwd: clone,
        env: root,
      });
    }
    Deno.removeSync(clone, { recursive: true });

    const launcher = `${root.DENO_INSTALL_ROOT}/bin/trp`;
    const env = { DENO_DIR: `${folder}/cache`, PATH: folder };
    const trp = (...args) => succeed([launcher, ...args], { cwd: folder, env });
    Deno.writeTextFileSync(`${folder}/towns.csv`, 'town,county\nLeeds,"Yorkshire, West"\n');
    Deno.writeTextFileSync(`${folder}/doc.json`, '{"a":{"b":[7]}}');
    await trp("encode", "towns.csv", "--format", "dense", "-o", "towns.trp");
    await trp("encode", "doc.json", "-o", "doc.trp");
    assertEquals(await trp("get", "towns.trp", "Leeds", "--json"), '"Yorkshire, West"');
    assertEquals(await trp("get", "doc.trp", "a.b[0]", "--json"), "7");
    for (const name of Object.keys(COMMANDS)) assertStringIncludes(await trp("help", name), name);
    assertEquals([...Deno.readDirSync(`${env.DENO_DIR}/npm`)], [], "nothing was fetched");

    const permissions = Deno.readTextFileSync(launcher).match(/ (-A|--allow-\S+)/g).join("");
    assertEquals(permissions, " --allow-read --allow-write --allow-net");
    await succeed(["deno", "uninstall", "-g", "trp"], { cwd: folder, env: root });
    assertEquals([...Deno.readDirSync(`${root.DENO_INSTALL_ROOT}/bin`)], []);
  },
);

// Deno itself stands in for the runtime that `deno compile` would download, so this shows that the
// task is well formed, and not that a binary runs.
folderTest("the compile task embeds a script that runs alone", async (folder) => {
  const clone = copyCheckout(folder);
  await succeed(["deno", "task", "compile"], { cwd: clone, env: { DENORT_BIN: Deno.execPath() } });
  assert(Deno.statSync(`${clone}/dist/trp`).size > Deno.statSync(Deno.execPath()).size);
  Deno.renameSync(`${clone}/dist/trp.mjs`, `${folder}/trp.mjs`);
  Deno.removeSync(clone, { recursive: true });
  assertStringIncludes(
    await succeed(["deno", "run", "trp.mjs", "version"], { cwd: folder }),
    "trp ",
  );
});
