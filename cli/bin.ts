#!/usr/bin/env node
// The npm package's `trp`. Node 20 has no `import.meta.main`, so it cannot start from `cli.ts`.

import { start } from "./main.ts";

await start();
