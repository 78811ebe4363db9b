import type { Port } from "./types.ts";

/** A worker drops a message that has no listener yet, so this port holds it until there is one. */
export class QueuedPort implements Port {
  readonly #waiting: unknown[] = [];
  #listener: ((message: unknown) => void) | undefined;

  constructor(readonly post: Port["post"]) {}

  readonly receive = (message: unknown): void => {
    if (this.#listener) this.#listener(message);
    else this.#waiting.push(message);
  };

  listen(listener: (message: unknown) => void): void {
    this.#listener = listener;
    for (const message of this.#waiting.splice(0)) listener(message);
  }
}
