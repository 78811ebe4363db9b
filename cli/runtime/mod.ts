// The seam between the command and the runtime under it: Deno, Node or Bun.
//
// Everything else uses Node's built-in modules, which all three have, through `builtin`. Deno takes
// longer to load `node:fs` than the command takes to look a key up, so what a lookup needs is in
// `Runtime`, or in fs/disk.ts.

import { deno } from "./deno.ts";
import { node } from "./node.ts";
import type { Runtime } from "./types.ts";

export { builtin } from "./builtin.ts";
export type { FetchHandler, Io, Port, Server, Sink, Thread } from "./types.ts";

export const runtime: Runtime = "Deno" in globalThis ? deno : node;
