import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { folderTest, succeed } from "../support/programs.ts";
import { copyCheckout } from "./checkout.ts";
import { exercise } from "./exercise.ts";

/** Deno opens a file under this folder only with every permission. */
const SHARED_MEMORY = "/dev/shm";

folderTest(
  "the installed trp needs no clone, cache or PATH, and opens any file",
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
    const options = { cwd: folder, env: { DENO_DIR: `${folder}/cache`, PATH: folder } };
    await exercise([launcher], options);

    if (existsSync(SHARED_MEMORY)) {
      const path = Deno.makeTempFileSync({ dir: SHARED_MEMORY });
      try {
        await succeed([launcher, "encode", "doc.json", "-o", path], options);
        assertEquals(await succeed([launcher, "get", path, "a.b", "--json"], options), "[7]");
      } finally {
        Deno.removeSync(path);
      }
    }

    await succeed(["deno", "uninstall", "-g", "trp"], { cwd: folder, env: root });
    assertEquals([...Deno.readDirSync(`${root.DENO_INSTALL_ROOT}/bin`)], []);
  },
);

folderTest("a project that links to a clone imports it by its name", async (folder) => {
  const cwd = `${folder}/project`;
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/deno.json`, JSON.stringify({ links: [copyCheckout(folder)] }));
  Deno.writeTextFileSync(
    `${cwd}/use.ts`,
    `import { Dict, encode } from "@trp/triepack";
    import { encodeTable, Table } from "@trp/triepack/table";
    console.log(Dict.open(encode({ a: 7 })).get("a"), Table.open(encodeTable([{ a: 1 }])).size);`,
  );
  const env = { DENO_DIR: `${folder}/cache`, NO_COLOR: "1" };
  assertEquals(
    await succeed(["deno", "run", "--check", "--cached-only", "use.ts"], { cwd, env }),
    "7 1",
  );
});
