// A program that runs one job in a worker, prints its report, and ends early if a case takes too
// much time or memory. Time is the processor's, so that a busy machine fails no case.

import process from "node:process";
import { IDLE, type Job, MAX_BYTES, type Report } from "./job.ts";

const LOOK_EVERY_MS = 25;
/** A case that waits for ever takes no processor time, so it gets this many times as long. */
const IDLE_FACTOR = 20;

const job: Job = JSON.parse(Deno.args[0]);
const checking = new Int32Array(new SharedArrayBuffer(4)).fill(IDLE);

function finish(report: Report): never {
  console.log(JSON.stringify(report));
  Deno.exit();
}

function fail(reason: string): never {
  finish({ refused: 0, damaged: 0, sound: 0, failure: { index: checking[0], reason } });
}

function look(): Record<"index" | "bytes" | "worked" | "waited", number> {
  const { user, system } = process.cpuUsage();
  return {
    index: Atomics.load(checking, 0),
    bytes: Deno.memoryUsage().rss,
    worked: (user + system) / 1e6,
    waited: performance.now() / 1000,
  };
}

let first = look();
setInterval(() => {
  const now = look();
  if (now.index === IDLE || now.index !== first.index) first = now;
  else if (now.bytes - first.bytes > MAX_BYTES) fail(`It takes over ${MAX_BYTES} bytes`);
  else if (now.worked - first.worked > job.seconds) fail(`It takes over ${job.seconds} s`);
  else if (now.waited - first.waited > job.seconds * IDLE_FACTOR) fail("It never finishes");
}, LOOK_EVERY_MS);

const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
worker.onmessage = ({ data }) => finish(data);
worker.onerror = ({ message }) => fail(message);
worker.postMessage([job, checking]);
