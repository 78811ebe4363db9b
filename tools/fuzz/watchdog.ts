import process from "node:process";
import { IDLE, type Job, MAX_BYTES, type Report } from "./job.ts";

const LOOK_EVERY_MS = 25;
/** A case that waits for ever takes no processor time, so it gets this many times as long. */
const IDLE_FACTOR = 20;

/**
 * Runs a job in a worker, which it stops if one case takes too much time or memory. Both are those
 * of the whole process, and time is the processor's, so that a busy machine fails no case.
 */
export function supervise(job: Job): Promise<Report> {
  const checking = new Int32Array(new SharedArrayBuffer(4)).fill(IDLE);
  const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
  const { promise, resolve } = Promise.withResolvers<Report>();
  let first = look(checking);
  const fail = (reason: string): void =>
    resolve({ refused: 0, damaged: 0, sound: 0, failure: { index: checking[0], reason } });

  const timer = setInterval(() => {
    const now = look(checking);
    if (now.index === IDLE || now.index !== first.index) first = now;
    else if (now.bytes - first.bytes > MAX_BYTES) fail(`It takes over ${MAX_BYTES} bytes`);
    else if (now.worked - first.worked > job.seconds) fail(`It takes over ${job.seconds} s`);
    else if (now.waited - first.waited > job.seconds * IDLE_FACTOR) fail("It never finishes");
  }, LOOK_EVERY_MS);
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message);
  };
  worker.postMessage([job, checking]);
  return promise.finally(() => {
    clearInterval(timer);
    worker.terminate();
  });
}

function look(checking: Int32Array): Record<"index" | "bytes" | "worked" | "waited", number> {
  const { user, system } = process.cpuUsage();
  return {
    index: Atomics.load(checking, 0),
    bytes: Deno.memoryUsage().rss,
    worked: (user + system) / 1e6,
    waited: performance.now() / 1000,
  };
}
