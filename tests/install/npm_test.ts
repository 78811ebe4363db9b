import { assert, assertEquals } from "@std/assert";
import { walk } from "@std/fs/walk";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { ROOT } from "../../tools/project.ts";
import { folderTest, modulePath, outcome, program, succeed, tsc } from "../support/programs.ts";
import { copyCheckout } from "./checkout.ts";
import { exercise, THREADED } from "./exercise.ts";

const { "./cli": _, ...LIBRARY } = config.exports;

const USE = `
import { Dict, encode } from "@trp/triepack";
import { RemoteDict } from "@trp/triepack/edge";
import { encodeJson, JsonDocument } from "@trp/triepack/json";

const bytes = encode({ Leeds: 1, York: 2 }, { format: "dense" });
const remote = await RemoteDict.open(new Blob([bytes]));
const doc = JsonDocument.open(encodeJson({ a: [3] }));
console.log(JSON.stringify([Dict.open(bytes).get("Leeds"), await remote.get("York"), doc.get("a")]));
`;

/** It is only type-checked. */
const TYPED_USE = `
interface Town { name: string; people: number }
const town: Town = { name: "Leeds", people: 1 };
encode(town);
encodeJson(town);
RemoteDict.open("http://localhost/", { headers: { authorization: "a" } });
RemoteDict.open("http://localhost/", { headers: new Headers(), signal: AbortSignal.timeout(1) });
// @ts-expect-error
encode({}, { format: "sparse" });
// @ts-expect-error
RemoteDict.open("http://localhost/", { headers: 1 });
`;

const TYPE_ROOTS = fileURLToPath(modulePath("@types"));

/** A project for Node, which has no DOM types, and one for a bundler, which has none of Node's. */
const PROJECTS = [
  { module: "nodenext", lib: ["es2022"], types: ["node"], typeRoots: [TYPE_ROOTS] },
  { module: "preserve", lib: ["es2022", "dom"], types: [] },
];

const npmInstall = (cwd: string, ...args: string[]) =>
  succeed(["npm", "install", "--no-audit", "--no-fund", ...args], { cwd });

/** Installs the package in an empty folder, uses it there under Node, and returns that folder. */
async function installAndUse(folder: string, ...source: string[]) {
  const cwd = `${folder}/user`;
  Deno.mkdirSync(cwd);
  await npmInstall(cwd, "--prefix", ".", ...source);
  Deno.writeTextFileSync(`${cwd}/use.mjs`, USE);
  assertEquals(await succeed(["node", "use.mjs"], { cwd }), "[1,2,[3]]");
  await exercise([`${cwd}/node_modules/.bin/trp`], { cwd, env: await onlyNode(folder) });
  return cwd;
}

/** Installs the package globally, and looks up a key of the file that `exercise` left in `cwd`. */
async function installGlobally(folder: string, cwd: string, ...source: string[]) {
  await npmInstall(folder, "--global", "--prefix", `${folder}/global`, ...source);
  const command = [`${folder}/global/bin/trp`, "get", "doc.trp", "a", "--json"];
  assertEquals(await succeed(command, { cwd, env: await onlyNode(folder) }), '{"b":[7]}');
}

/** An environment whose PATH has Node, and nothing else. */
async function onlyNode(folder: string) {
  const PATH = Deno.makeTempDirSync({ dir: folder });
  Deno.symlinkSync(
    await succeed(["node", "-p", "process.execPath"]),
    `${PATH}/node`,
  );
  return { PATH };
}

Deno.test("package.json describes the library that deno.json does, and has no dependencies", () => {
  for (const field of ["name", "version", "license"]) {
    assertEquals(manifest[field], config[field]);
  }
  const built = Object.entries(LIBRARY).map(([name, path]) => {
    return [name, path.replace(/^\.(.*)\.ts$/, "./dist/npm$1.js")];
  });
  assertEquals(manifest.exports, {
    ...Object.fromEntries(built),
    "./package.json": "./package.json",
  });
  assertEquals(
    Object.keys(manifest).filter((field) => /dependencies/i.test(field)),
    [],
  );
});

Deno.test("no page has a reader run trp through npx, where that name is not ours", async () => {
  const pages = [`${ROOT}README.md`];
  for await (const { path } of walk(`${ROOT}docs`, { exts: [".md"] })) pages.push(path);
  const fetches = /\b(npx|bunx|npm exec|dlx)( -\S+)* @?trp\b/;
  assert(pages.length > 5);
  assertEquals(pages.filter((path) => fetches.test(Deno.readTextFileSync(path))), []);
});

folderTest("the tarball works with only Node", async (folder, test) => {
  const clone = copyCheckout(folder);
  await succeed(["npm", "pack"], { cwd: clone });
  const tarball = `${clone}/trp-triepack-${config.version}.tgz`;
  const cwd = await installAndUse(folder, tarball);
  const names = Object.keys(LIBRARY).map((subpath) => config.name + subpath.slice(1));

  await test.step("it has every export, by import and by require", async () => {
    for (const [i, path] of Object.values(LIBRARY).entries()) {
      const name = JSON.stringify(names[i]);
      const list = `import(${name}).then((all) => console.log(Object.keys(all).join()))`;
      const expected = Object.keys(await import(`../../${path}`)).join();
      assertEquals(
        await succeed(["node", "-e", `require(${name}); ${list}`], { cwd }),
        expected,
      );
    }
    const version = `require("${config.name}/package.json").version`;
    assertEquals(
      await succeed(["node", "-p", version], { cwd }),
      config.version,
    );
  });

  await test.step("its types check in the oldest TypeScript and the newest", async () => {
    for (const project of PROJECTS) {
      // Files on disk are not for a page, and their `Disposable` comes with Node's types.
      const exports = names.filter((name) =>
        project.types.includes("node") || !name.endsWith("/fs")
      )
        .map((name, i) => `export * as subpath${i} from "${name}";\n`);
      Deno.writeTextFileSync(`${cwd}/use.mts`, USE + TYPED_USE + exports.join(""));
      const compilerOptions = { ...project, strict: true, noEmit: true, target: "es2022" };
      const text = JSON.stringify({ files: ["use.mts"], compilerOptions });
      Deno.writeTextFileSync(`${cwd}/tsconfig.json`, text);
      for (const name of ["typescript-oldest", "typescript"]) {
        await succeed(tsc(name), { cwd });
      }
    }
  });

  await test.step("its command runs on Bun", () =>
    exercise([
      program("bun"),
      `${cwd}/node_modules/${config.name}/${manifest.bin.trp}`,
    ], { cwd }));

  await test.step("it installs globally", () => installGlobally(folder, cwd, tarball));

  await test.step("a thread that cannot load is an error, so the exercise did use one", async () => {
    Deno.removeSync(`${cwd}/node_modules/${config.name}/dist/npm/cli/threads/serve.js`);
    const command = [`${cwd}/node_modules/.bin/trp`, ...THREADED.split(" ")];
    const { code, err } = await outcome(command, { cwd });
    assertEquals([code, /Cannot use a worker thread/.test(err)], [2, true], err);
  });
});

folderTest("a git URL works with only Node", async (folder) => {
  const cwd = copyCheckout(folder);
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  await succeed(["git", "init", "-q"], { cwd });
  await succeed(["git", "add", "."], { cwd });
  await succeed([
    "git",
    ...author,
    "commit",
    "-q",
    "--no-gpg-sign",
    "-m",
    "Test",
  ], { cwd });
  const source = ["--allow-git=all", `git+file://${cwd}`];
  const user = await installAndUse(folder, ...source);
  await installGlobally(folder, user, "--install-links", ...source);
});
