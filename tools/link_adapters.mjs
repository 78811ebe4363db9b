// The last step of the npm build, which runs on Node alone. The compiler has built the adapters
// that the command imports, but left their names as `@std/...`. This turns each into a path.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const BUILD = new URL("../dist/npm/", import.meta.url);

for (const entry of readdirSync(BUILD, { recursive: true })) {
  if (!entry.endsWith(".js")) continue;
  const path = entry.replaceAll("\\", "/");
  const code = readFileSync(new URL(path, BUILD), "utf8");
  const linked = code.replace(/^(import .* from )"@std\/(.+)";/gm, (_, start, name) => {
    const adapter = `tools/offline/${name.replaceAll("-", "_")}.js`;
    if (!existsSync(new URL(adapter, BUILD))) {
      throw new Error(`Cannot link ${path}: add @std/${name} to the paths of tsconfig.npm.json`);
    }
    return `${start}"${posix.relative(posix.dirname(path), adapter)}";`;
  });
  if (linked !== code) writeFileSync(new URL(path, BUILD), linked);
}
