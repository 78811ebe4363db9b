/**
 * The `trp` command. It needs `--allow-read`, `--allow-write` for `-o`, and `--allow-net` for URLs
 * and `serve`. Run `trp help` for its commands.
 *
 * @module
 */

import { start } from "./cli/main.ts";

if (import.meta.main) await start();
