// Keeps the keyboard's place when the control that has it goes away.

import { byId } from "./dom.ts";

/** The last control to have had focus, outside the notices, which come and go. */
let home: HTMLElement | undefined;

export function trackFocus(): void {
  document.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement && !target.closest(".passing")) home = target;
  });
}

/** Changes the page. If that removes the focused control, focus goes back to where it came from. */
export function keepingFocus(change: () => void): void {
  const focused = document.activeElement;
  change();
  if (focused === document.body || isUsable(focused)) return;
  // A control that was drawn again has the id of the one that it replaces.
  const places = [focused?.id && byId(focused.id), home?.id ? byId(home.id) : home, byId("open")];
  places.find(isUsable)?.focus();
}

function isUsable(control: unknown): control is HTMLElement {
  return control instanceof HTMLElement && control.getClientRects().length > 0 &&
    !control.matches(":disabled");
}
