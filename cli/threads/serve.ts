import { type Job, JobRunner } from "../../core/internal_write.ts";
import type { Port } from "../runtime/mod.ts";
import { postCopy } from "./messages.ts";

/** What a worker thread does: it answers each job with its output. */
export function serveJobs(port: Port): void {
  const runner = new JobRunner();
  port.listen((job) => postCopy(port, runner.run(job as Job)));
}
