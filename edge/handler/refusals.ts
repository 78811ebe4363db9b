// The reasons for which a request gets no answer, though nothing is wrong with the file.

/** Its message is for the request's sender. */
export class Refusal extends Error {
  constructor(readonly status: number, message: string, readonly headers?: Record<string, string>) {
    super(message);
  }
}

export class BadRequest extends Refusal {
  constructor(message: string) {
    super(400, message);
  }
}

const RETRY_SECONDS = 1;

/** `cap` is what the request would pass, such as "40 reads of the file". */
export function tooMuch(cap: string): Refusal {
  return new BadRequest(`Cannot answer: it takes more than ${cap}; ask for less`);
}

export function tooBusy(): Refusal {
  const message = "Cannot answer: too many costly requests are waiting; try again, or ask for less";
  return new Refusal(503, message, { "retry-after": String(RETRY_SECONDS) });
}

/** Only a log will see this. Its status is the one that nginx logs for the same event. */
export function clientLeft(): Refusal {
  return new Refusal(499, "Cannot answer: the client has left");
}
