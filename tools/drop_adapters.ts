// Removes the offline adapters from the checkout, so that @std comes from JSR, as in a release.

import { ROOT } from "./project.ts";

const { workspace: _, ...config } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
Deno.writeTextFileSync(`${ROOT}deno.json`, JSON.stringify(config, null, 2) + "\n");
Deno.removeSync(`${ROOT}tools/offline`, { recursive: true });
