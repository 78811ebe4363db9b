// remote_script.ts URL QUERIES: `answersOf` as a program, for Deno, Node and Bun.

import process from "node:process";
import { answersOf, RemoteDict } from "./remote.ts";

const [url, queries] = process.argv.slice(2);
// Node warns of a leak if a signal gets a listener for each of many queries, and a listener that
// is left on this one would keep Deno from ending.
process.on("warning", (warning) => {
  if (warning.name === "MaxListenersExceededWarning") process.exit(1);
});
const remote = (await RemoteDict.open(url)).withSignal(AbortSignal.timeout(3_600_000));
await remote.getMany([..."abcdefghijklmnopqrstuvwxyz"]);
console.log(await answersOf(url, JSON.parse(queries)));
