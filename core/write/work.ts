// Long work is written once, as a generator, and then run either at a stretch or in turns.

/** Yields nothing where it may be paused, and a promise where it must wait for another thread. */
export type Work<T> = Generator<Promise<unknown> | undefined, T, void>;

/** Runs work to its end. Its workspace must have no threads, since nothing here can wait. */
export function runSync<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("Cannot wait for a thread in a synchronous call");
  }
}

/** Lets the event loop go round. A timer would do too, but a hidden tab delays it by a second. */
export function nextTurn(): Promise<void> {
  if (typeof MessageChannel !== "function") return new Promise((done) => setTimeout(done));
  return new Promise((done) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener("message", () => {
      port1.close();
      port2.close();
      done();
    });
    port1.start();
    port2.postMessage(null);
  });
}
