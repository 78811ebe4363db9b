// The smoke test as a program, for Deno, Node and Bun.

import process from "node:process";
import { smoke } from "./smoke.ts";

console.log(JSON.stringify(await smoke(process.argv[2])));
