import { PARSE_JOB, WRITE_JOB } from "../dense/encode/segment_jobs.ts";
import { PARSE_LARGE_JOB, WRITE_LARGE_JOB } from "../dense/encode/large_jobs.ts";
import type { Job, JobKind } from "./jobs.ts";
import { SORT_JOB } from "./runs.ts";

/** The other end of a `Thread`: does the jobs that it is sent, one after another. */
export class JobRunner {
  #run: ((input: never) => unknown) | undefined;

  run({ setup, input }: Job): unknown {
    if (setup) {
      const kinds: JobKind<never, never, unknown>[] = [
        SORT_JOB,
        PARSE_JOB,
        WRITE_JOB,
        PARSE_LARGE_JOB,
        WRITE_LARGE_JOB,
      ];
      this.#run = kinds.find(({ name }) => name === setup.kind)!.prepare(setup.context as never);
    }
    return this.#run!(input as never);
  }
}
