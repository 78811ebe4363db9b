// A rehearsal of a release, against a registry on loopback.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { walk } from "@std/fs/walk";
import { Buffer } from "node:buffer";
import { COMMANDS } from "../../cli/registry.ts";
import config from "../../deno.json" with { type: "json" };
import { ROOT } from "../../tools/project.ts";
import { folderTest, outcome, succeed } from "../support/programs.ts";
import { copyCheckout } from "./checkout.ts";
import { exercise } from "./exercise.ts";
import { startRegistry } from "./registry.ts";

const CLI = `jsr:${config.name}/cli`;

/** Deno 2.9 passes over a version that is under a day old, unless it is told this. */
const ON_THE_DAY = "--min-dep-age=0";

/** The oldest Deno that docs/install.md promises. */
const OLDEST_DENO = ["npx", "-y", "deno@2.1.0"];

const USE =
  Object.keys(config.exports).map((subpath) => `import "${config.name}${subpath.slice(1)}";\n`)
    .join("") + `
import { Dict, encode } from "${config.name}";
console.log(Dict.open(encode({ Leeds: 7 }, { format: "dense" })).get("Leeds"));
`;

async function filesIn(folder: string) {
  const files = new Map<string, Uint8Array>();
  for await (const { path } of walk(folder, { includeDirs: false })) {
    files.set(path.slice(folder.length), Deno.readFileSync(path));
  }
  return files;
}

/** The packages that a folder's lock file has from the registry. */
function lockedIn(folder: string) {
  const { jsr } = JSON.parse(Deno.readTextFileSync(`${folder}/deno.lock`));
  return Object.keys(jsr).map((name) => name.replace(/@[\d.]+$/, ""));
}

folderTest("a release can be published, and then used in every way", async (folder, test) => {
  await using registry = startRegistry();
  // The adapters stand in for @std here too, but as packages that Deno fetches as it would JSR's.
  for (const { name } of Deno.readDirSync(`${ROOT}tools/offline`)) {
    registry.add(await filesIn(`${ROOT}tools/offline/${name}`), new Date(0));
  }

  /** A folder for someone with an empty cache, and the way to run Deno as they do. */
  const person = (name: string, cwd = `${folder}/${name}`) => {
    Deno.mkdirSync(cwd, { recursive: true });
    const env = {
      JSR_URL: registry.url,
      DENO_DIR: `${folder}/${name}-cache`,
      DENO_INSTALL_ROOT: `${folder}/${name} tools`,
      // Deno itself stands in for the runtime that `deno compile` would download. So a binary can
      // be made and looked into, but not run.
      DENORT_BIN: Deno.execPath(),
      DENO_NO_UPDATE_CHECK: "1",
      NO_COLOR: "1",
    };
    const deno = (...args: string[]) => succeed(["deno", ...args], { cwd, env });
    return { cwd, env, deno, launcher: `${env.DENO_INSTALL_ROOT}/bin/trp` };
  };
  const maintainer = person("maintainer", copyCheckout(folder));
  const [programmer, user] = [person("programmer"), person("user")];

  await test.step("without the adapters, the tests get @std from the registry", async () => {
    await maintainer.deno("run", "-A", "tools/drop_adapters.ts");
    await maintainer.deno("test", "-A", "--no-check", "tests/bitstream/crc32_test.ts");
    assert(lockedIn(maintainer.cwd).includes("@std/assert"));
  });

  await test.step("it is published with no warning, and with no tests or tools", async () => {
    const flags = ["--allow-dirty", "--no-provenance", "--token=rehearsal"];
    const { code, err } = await outcome(["deno", "publish", ...flags], maintainer);
    assertEquals([code, err.match(/^warning.*/gim)], [0, null], err);
    const ours = registry.paths().filter((path) => path.startsWith(`/${config.name}/`));
    assert(ours.includes(`/${config.name}/${config.version}/cli.ts`));
    assertEquals(ours.filter((path) => /\/(tests|tools|bench|inspector)\//.test(path)), []);
  });

  await test.step("the install and compile tasks work without the adapters", async () => {
    await maintainer.deno("task", "install");
    await maintainer.deno("task", "compile");
    assert(lockedIn(maintainer.cwd).includes("@std/cli"));
    const script = Buffer.from(Deno.readFileSync(`${maintainer.cwd}/dist/trp.mjs`));
    assert(Buffer.from(Deno.readFileSync(`${maintainer.cwd}/dist/trp`)).includes(script));
    await exercise(["deno", "run", "-A", "--no-config", "dist/trp.mjs"], maintainer);
  });

  await test.step("so does the npm build, which still carries them", async () => {
    await succeed(["npm", "run", "prepare"], maintainer);
    await exercise(["node", "dist/npm/cli/bin.js"], maintainer);
  });

  await test.step("on the day of a release, Deno passes over it, as the docs warn", async () => {
    const { code, err } = await outcome(["deno", "add", `jsr:${config.name}`], person("early"));
    assertEquals(code, 1);
    const docs = Deno.readTextFileSync(`${ROOT}docs/install.md`).replaceAll("\n", " ");
    for (const text of [err, docs]) assertStringIncludes(text, "only pre-release versions");
    assertStringIncludes(docs, ON_THE_DAY);
  });

  await test.step("deno add gives every export", async () => {
    Deno.writeTextFileSync(`${programmer.cwd}/deno.json`, "{}");
    Deno.writeTextFileSync(`${programmer.cwd}/use.ts`, USE);
    await programmer.deno("add", ON_THE_DAY, `jsr:${config.name}`);
    assertEquals(await programmer.deno("run", "--check", "use.ts"), "7");
    assertEquals(lockedIn(programmer.cwd), ["@std/cli", "@std/streams", config.name]);
  });

  await test.step("the command then runs with a frozen lock file, and fetches no more", async () => {
    const permissions = ["--allow-read", "--allow-write", "--allow-net", "--no-prompt"];
    const added = `jsr:${config.name}@^${config.version}/cli`;
    await exercise(["deno", "run", "--frozen", "--cached-only", ...permissions, added], programmer);
  });

  await test.step("a binary compiled from the registry holds every command", async () => {
    const packager = person("packager");
    await packager.deno("compile", ON_THE_DAY, "-A", "--no-check", "-o", "trp", CLI);
    const binary = Buffer.from(Deno.readFileSync(`${packager.cwd}/trp`));
    assert(binary.includes(`${registry.url}@std/cli/`));
    for (const name of Object.keys(COMMANDS)) {
      const source = Deno.readFileSync(`${ROOT}cli/commands/${name}.ts`);
      assert(binary.includes(Buffer.from(source)), name);
    }
  });

  await test.step("the library and the command are bundled, and the command installed", async () => {
    await programmer.deno("bundle", "-o", "use.js", "use.ts");
    await programmer.deno("bundle", "-o", "trp.js", CLI);
    await user.deno("install", ON_THE_DAY, "-g", "-A", "-n", "trp", CLI);
  });

  await test.step("the oldest Deno runs the library and the command", async () => {
    const deno = await succeed([...OLDEST_DENO, "eval", "console.log(Deno.execPath())"], {
      cwd: folder,
    });
    const laggard = person("laggard");
    Deno.writeTextFileSync(`${laggard.cwd}/use.ts`, USE);
    await succeed([deno, "add", `jsr:${config.name}`], laggard);
    assertEquals(await succeed([deno, "run", "use.ts"], laggard), "7");
    await exercise([deno, "run", "-A", CLI], laggard);
  });

  await registry.stop();

  await test.step("all of them work once the registry has stopped", async () => {
    const stranger = person("stranger");
    assertEquals(await stranger.deno("run", `${programmer.cwd}/use.js`), "7");
    await exercise(["deno", "run", "-A", `${programmer.cwd}/trp.js`], stranger);
    await exercise([user.launcher], user);
    const version = await succeed([maintainer.launcher, "version"], stranger);
    assertStringIncludes(version, config.version);
  });
});
