/** Ends a query that needs a request which its budget does not allow. */
export class OutOfReads {
  constructor(readonly budget: ReadBudget) {}
}

/**
 * A cap on the requests that one query makes, counted as a Worker counts its subrequests: every
 * try, every part of a split file and every redirect. A read that another query began is free.
 */
export class ReadBudget {
  readonly most: number;
  used: number = 0;
  /**
   * Set when the query has missed bytes that it cannot pay for. Its task is then called again, and
   * may finish with what it has. If it misses once more, the query rejects with `OutOfReads`.
   */
  isSpent: boolean = false;

  constructor(most: number) {
    this.most = most;
  }

  get left(): number {
    return this.most - this.used;
  }

  /** Pays for requests that are about to be made, or throws `OutOfReads`. */
  spend(requests: number): void {
    if (requests > this.left) throw new OutOfReads(this);
    this.used += requests;
  }
}
