// Lets the event loop take up other requests. Each runtime needs its own way of asking.

/** Deno looks for I/O only once in 61 turns of an event loop that is never idle. */
const DENO_TURNS = 64;
/** A timer idles for a millisecond or more, so more work is done between two of them. */
const SLICES_PER_TIMER = 4;

interface Globals {
  readonly setImmediate?: (call: () => void) => unknown;
}

/** Call it before each slice. It resolves once waiting requests have had their chance. */
export function letOthersIn(slicesDone: number): Promise<void> | undefined {
  const { setImmediate } = globalThis as Globals;
  if (setImmediate === undefined) {
    if (slicesDone % SLICES_PER_TIMER > 0) return undefined;
    return new Promise((resolve) => setTimeout(resolve));
  }
  let turns = "Deno" in globalThis ? DENO_TURNS : 1;
  return new Promise((resolve) => {
    const turn = (): unknown => turns-- > 0 ? setImmediate(turn) : resolve();
    turn();
  });
}
