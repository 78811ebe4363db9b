// Runs the cases of one target, and shows the watchdog which one it is checking.

import { inspect } from "node:util";
import { getHeapStatistics } from "node:v8";
import { IDLE, type Job, MAX_BYTES, randomFor, type Report } from "./job.ts";
import type { Target } from "./target.ts";

const port = self as unknown as Pick<Worker, "onmessage" | "postMessage">;

port.onmessage = async ({ data }: MessageEvent<[Job, Int32Array]>) => {
  const [job, checking] = data;
  const target: Target = (await import(job.module))[job.target];
  const report: Report = { refused: 0, damaged: 0, sound: 0 };
  for (let index = job.from; index < job.to && !report.failure; index++) {
    try {
      const random = randomFor(job.seed, index);
      const input = target.make(random);
      // A buffer that is never touched takes no memory that the watchdog could see.
      const before = getHeapStatistics().external_memory;
      Atomics.store(checking, 0, index);
      const verdict = await target.check(input, random);
      Atomics.store(checking, 0, IDLE);
      const taken = getHeapStatistics().external_memory - before;
      if (taken > MAX_BYTES) throw new Error(`It takes buffers of ${taken} bytes`);
      report[verdict]++;
    } catch (error) {
      report.failure = { index, reason: inspect(error) };
    }
  }
  port.postMessage(report);
};
