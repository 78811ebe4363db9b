/** `setTimeout` takes any longer delay for none at all. */
const MAX_DELAY = 2 ** 31 - 1;

/** Thrown by `watch`. Each origin words its own error. */
export class Stall {}

/**
 * Runs work that must call `progress` every `timeout` milliseconds until it ends. On a stall or an
 * abort this rejects at once, whether or not the work heeds the signal that it was given.
 */
export async function watch<T>(
  timeout: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal, progress: () => void) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  let reject: (reason: unknown) => void;
  const stopped = new Promise<never>((_, rejectStopped) => reject = rejectStopped);
  const stop = (reason: unknown): void => {
    reject(reason);
    controller.abort();
  };
  const abort = (): void => stop(signal!.reason);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const progress = (): void => {
    clearTimeout(timer);
    if (controller.signal.aborted) return;
    timer = setTimeout(() => stop(new Stall()), Math.min(timeout, MAX_DELAY));
  };

  signal?.addEventListener("abort", abort);
  progress();
  try {
    return await Promise.race([stopped, work(controller.signal, progress)]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  }
}

/** Waits, unless aborted. */
export function pause(delay: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const timer = setTimeout(() => {
      stopListening();
      resolve();
    }, Math.min(delay, MAX_DELAY));
    const stopListening = onAbort(signal, (reason) => {
      clearTimeout(timer);
      reject(reason);
    });
  });
}

/** A signal that fires when one of these does. */
export function eitherSignal(
  first: AbortSignal | undefined,
  second: AbortSignal | undefined,
): AbortSignal | undefined {
  return first && second ? AbortSignal.any([first, second]) : first ?? second;
}

type Listener = (reason: unknown) => void;

let audiences: WeakMap<AbortSignal, { listeners: Set<Listener>; notify: () => void }> | undefined;

/**
 * Listens to a signal until the function that it returns is called. The signal gets one listener
 * for all: thousands of queries may share it, and Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (signal === undefined) return () => {};
  let audience = (audiences ??= new WeakMap()).get(signal);
  if (audience === undefined) {
    const listeners = new Set<Listener>();
    const notify = (): void => listeners.forEach((call) => call(signal.reason));
    audiences.set(signal, audience = { listeners, notify });
  }
  const { listeners, notify } = audience;
  if (listeners.size === 0) signal.addEventListener("abort", notify);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    // A listener left on `AbortSignal.timeout` would keep the process running until it fired.
    if (listeners.size === 0) signal.removeEventListener("abort", notify);
  };
}
