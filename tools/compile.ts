// Compiles trp to dist/trp. The arguments, such as --target, go to `deno compile`.

import { deno, DENO_FLAGS, writeCommand } from "./command.ts";
import { ROOT } from "./project.ts";

// From the bundle, which starts sooner than the modules do, and is what `deno task install` uses.
const script = `${ROOT}dist/trp.mjs`;
await writeCommand(script);
const output = `--output=${ROOT}dist/trp`;
await deno("compile", "--no-config", "--no-check", ...DENO_FLAGS, output, ...Deno.args, script);
