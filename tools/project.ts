// What the tools need to know of the checkout.

import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };

/** The checkout's folder, with a separator at its end. */
export const ROOT: string = fileURLToPath(new URL("../", import.meta.url));

/** The modules that users import. */
export const ENTRY_POINTS: readonly string[] = Object.values(config.exports);
