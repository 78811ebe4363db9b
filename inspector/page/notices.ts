// What the page says of its own work: errors, notes, and warnings about the open file.

import type { Message } from "../protocol.ts";
import { Refused, Stopped } from "./client.ts";
import { byId, element, textOf } from "./dom.ts";
import { keepingFocus } from "./focus.ts";
import { drawMessage, type Retry } from "./message.ts";

const BANNERS = ["error", "note"] as const;
type Banner = typeof BANNERS[number];

export function setUpNotices(): void {
  for (const banner of BANNERS) byId(`dismiss-${banner}`).onclick = () => hide(banner);
}

/** Shows an error, after the name of the file if it arose in opening one. */
export function report(error: unknown, name?: string, retry?: Retry): void {
  if (error instanceof Stopped) return;
  const text = error instanceof Error ? error.message : `${error}`;
  const message = error instanceof Refused && retry
    ? drawMessage(error.parts, retry)
    : [textOf(text)];
  const heading = name === undefined ? [] : [element("strong", "", textOf(name)), " "];
  show("error", [...heading, ...message]);
}

/** Shows what is no fault, but must not pass unseen. */
export function inform(text: string): void {
  const earlier = byId("note").hidden ? [] : [...byId("note-text").children];
  show("note", [...earlier, element("p", "", textOf(text))]);
}

export function clearNotices(): void {
  BANNERS.forEach(hide);
}

/** Lists what was read one way, and might have been meant another. */
export function showWarnings(warnings: readonly Message[], retry: Retry): void {
  byId("warnings").hidden = warnings.length === 0;
  byId("warning-list").replaceChildren(
    ...warnings.map((warning) => element("li", "", ...drawMessage(warning, retry))),
  );
}

/** Tells a screen reader of a change that others can see. */
export function announce(text: string): void {
  byId("announcer").textContent = text;
}

function show(banner: Banner, content: (Node | string)[]): void {
  byId(banner).hidden = false;
  keepingFocus(() => byId(`${banner}-text`).replaceChildren(...content));
  byId(banner).scrollIntoView({ block: "nearest" });
}

function hide(banner: Banner): void {
  keepingFocus(() => byId(banner).hidden = true);
}
