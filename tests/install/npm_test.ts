import { assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import { folderTest, program, succeed } from "../support/programs.ts";
import { copyCheckout } from "./checkout.ts";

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

/** Installs the package in an empty folder, uses it there under Node, and returns that folder. */
async function installAndUse(folder: string, source: string) {
  const cwd = `${folder}/user`;
  Deno.mkdirSync(cwd);
  await succeed(["npm", "install", "--prefix", ".", "--no-audit", "--no-fund", source], { cwd });
  Deno.writeTextFileSync(`${cwd}/use.mjs`, USE);
  assertEquals(await succeed(["node", "use.mjs"], { cwd }), "[1,2,[3]]");
  return cwd;
}

Deno.test("package.json describes the library that deno.json does, and has no dependencies", () => {
  for (const field of ["name", "version", "license"]) assertEquals(manifest[field], config[field]);
  const built = Object.entries(LIBRARY).map(([name, path]) => {
    return [name, path.replace(/^\.(.*)\.ts$/, "./dist/npm$1.js")];
  });
  assertEquals(manifest.exports, Object.fromEntries(built));
  assertEquals(Object.keys(manifest).filter((field) => /dependencies/i.test(field)), []);
});

folderTest("the tarball has every export under Node, and types that check", async (folder) => {
  const clone = copyCheckout(folder);
  await succeed(["deno", "task", "npm"], { cwd: clone });
  const cwd = await installAndUse(folder, `${clone}/dist/trp-triepack-${config.version}.tgz`);

  let imports = "";
  for (const [subpath, path] of Object.entries(LIBRARY)) {
    const name = JSON.stringify(config.name + subpath.slice(1));
    const list = `import(${name}).then((all) => console.log(Object.keys(all).join()))`;
    const expected = Object.keys(await import(`../../${path}`)).join();
    assertEquals(await succeed(["node", "-e", list], { cwd }), expected);
    imports += `export * as ${subpath.slice(2) || "all"} from ${name};\n`;
  }

  const misuse = '// @ts-expect-error\nencode({}, { format: "sparse" });\n';
  Deno.writeTextFileSync(`${cwd}/use.mts`, USE + imports + misuse);
  for (const module of ["nodenext", "preserve"]) {
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module];
    await succeed([program("tsc"), ...flags, "use.mts"], { cwd });
  }
});

folderTest("npm installs the package from a git URL", async (folder) => {
  const cwd = copyCheckout(folder);
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  await succeed(["git", "init", "-q"], { cwd });
  await succeed(["git", "add", "."], { cwd });
  await succeed(["git", ...author, "commit", "-q", "--no-gpg-sign", "-m", "Test"], { cwd });
  await installAndUse(folder, `git+file://${cwd}`);
});
