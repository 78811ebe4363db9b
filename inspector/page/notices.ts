// What the page says of its own work: an error, or a job in progress and how it ended.

import { show } from "../escaped_text.ts";
import type { Message, Settings } from "../protocol.ts";
import { Client, Refused, Stopped } from "./client.ts";
import { byId, element, nodesOf } from "./dom.ts";

const MESSAGE_LENGTH = 600;

let running: Client | undefined;

export function setUpNotices(): void {
  byId("cancel").onclick = () => running?.stop();
  byId("dismiss").onclick = clearError;
}

/** Opens a file again, with these settings changed. */
export type Retry = (settings: Settings) => void;

/** Shows an error, after the name of the file if that is not the open one. */
export function report(error: unknown, name?: string, retry?: Retry): void {
  if (error instanceof Stopped) return;
  const text = error instanceof Error ? error.message : `${error}`;
  const message = drawMessage(error instanceof Refused && retry ? error.parts : [text], retry);
  const heading = name === undefined ? [] : [element("strong", "", nodesOf(show(name))), " "];
  byId("error").hidden = false;
  byId("error-text").replaceChildren(...heading, ...message);
  byId("error").scrollIntoView({ block: "nearest" });
}

/** Lists what was read one way, and might have been meant another. */
export function showWarnings(warnings: readonly Message[], retry: Retry): void {
  byId("warnings").hidden = warnings.length === 0;
  byId("warnings").replaceChildren(
    ...warnings.map((warning) => element("li", "", ...drawMessage(warning, retry))),
  );
}

function drawMessage(message: Message, retry: Retry | undefined): Node[] {
  return message.map((part) => {
    if (typeof part === "string") return nodesOf(show(part, MESSAGE_LENGTH));
    const button = element("button", "remedy", nodesOf(show(part.label)));
    button.onclick = () => retry?.(part.settings);
    return button;
  });
}

function clearError(): void {
  byId("error").hidden = true;
}

/** Tells a screen reader of a change that others can see. */
export function announce(text: string): void {
  byId("announcer").textContent = text;
}

/**
 * Does work on a new worker, with a progress bar and a way to cancel. A job ends the one before it.
 * The worker is stopped if the work fails, and is otherwise the work's to keep or stop.
 */
export async function runJob<T>(label: string, work: (client: Client) => Promise<T>): Promise<T> {
  running?.stop();
  const client = running = new Client();
  const progress = byId<HTMLProgressElement>("progress");
  const focused = document.activeElement as HTMLElement | null;
  client.onProgress = (fraction) => progress.value = fraction;
  progress.removeAttribute("value");
  clearError();
  announce(byId("job-label").textContent = label);
  byId("job").hidden = false;
  try {
    return await work(client);
  } catch (error) {
    client.stop();
    if (error instanceof Stopped && running === client) announce("Cancelled");
    throw error;
  } finally {
    if (running === client) {
      running = undefined;
      if (document.activeElement === byId("cancel")) focused?.focus();
      byId("job").hidden = true;
    }
  }
}
