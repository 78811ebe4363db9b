// Removing what a command has made, however it ends.
//
// A signal's listener runs only between turns of the event loop, and while there is one, the signal
// no longer ends the process by itself. So long work calls `allowSignals` now and then.

import { builtin } from "../runtime/mod.ts";

/** The signals that end a command, with the exit code that a shell reports for each. */
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The longest that a signal should wait for its listener. */
const TURN_MS = 50;

const doomed = new Set<string>();
let lastTurn = 0;
let survivesSizeLimit = false;

export interface Removal extends Disposable {
  /** Lets the file stay after all. */
  cancel(): void;
}

/** Removes a file or a folder, if it is there, when the scope ends or a signal ends the process. */
export function removeAtEnd(path: string): Removal {
  if (doomed.size === 0) setListeners("on");
  doomed.add(path);
  const cancel = (): void => {
    if (doomed.delete(path) && doomed.size === 0) setListeners("off");
  };
  return {
    cancel,
    [Symbol.dispose]() {
      if (doomed.has(path)) remove(path);
      cancel();
    },
  };
}

/** Gives Ctrl-C its turn, if one is due. It is cheap enough to await for every chunk of work. */
export function allowSignals(): Promise<void> | undefined {
  if (doomed.size === 0 || performance.now() - lastTurn < TURN_MS) return undefined;
  return awaitSignals();
}

/** Gives Ctrl-C its turn now, as before a step that cannot be undone. */
export async function awaitSignals(): Promise<void> {
  // Two turns, since timers may run before signals are polled.
  for (let turn = 0; turn < 2; turn++) await new Promise((resume) => setTimeout(resume));
  lastTurn = performance.now();
}

function setListeners(change: "on" | "off"): void {
  const process = builtin("node:process");
  const isWindows = process.platform === "win32";
  for (const signal of isWindows ? ["SIGINT"] : Object.keys(EXIT_CODES)) {
    process[change](signal, listenerFor(signal as keyof typeof EXIT_CODES));
  }
  // With this listener, a write past the process's limit on file size fails as on a full disk. It
  // stays, since Deno takes the signal on another thread, perhaps after the write has failed.
  if (!isWindows && !survivesSizeLimit) process.on("SIGXFSZ", () => {});
  survivesSizeLimit = true;
}

const listeners: Partial<Record<keyof typeof EXIT_CODES, () => void>> = {};

function listenerFor(signal: keyof typeof EXIT_CODES): () => void {
  return listeners[signal] ??= () => {
    doomed.forEach(remove);
    builtin("node:process").exit(EXIT_CODES[signal]);
  };
}

function remove(path: string): void {
  try {
    builtin("node:fs").rmSync(path, { recursive: true, force: true });
  } catch {
    // The failure that led here, if there was one, matters more.
  }
}
