/**
 * The `trp` command. It needs `--allow-read`, `--allow-write` for `-o`, and `--allow-net` for URLs
 * and `serve`. Run `trp help` for its commands.
 *
 * @module
 */

import { main } from "./cli/main.ts";

// `Deno.exit` would end the process before V8's code cache is saved, and so slow every start.
if (import.meta.main) Deno.exitCode = await main(Deno.args, Deno);
