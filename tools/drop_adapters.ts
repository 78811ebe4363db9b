// Stops Deno from using the offline adapters, so that @std comes from JSR, as in a release. Their
// modules stay, for the npm build.

import { ROOT } from "./project.ts";

const { workspace: _, ...config } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
Deno.writeTextFileSync(`${ROOT}deno.json`, JSON.stringify(config, null, 2) + "\n");
for (const { name } of Deno.readDirSync(`${ROOT}tools/offline`)) {
  Deno.removeSync(`${ROOT}tools/offline/${name}/deno.json`);
}
