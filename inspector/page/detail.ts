// The pane that shows the selected key and its value at length.

import type { Detail, Field } from "../protocol.ts";
import { byId, nodesOf } from "./dom.ts";
import { announce, report } from "./notices.ts";

type Fetch = () => Promise<Detail | undefined>;

let wanted: Fetch | undefined;

/** Says what the two halves of the pane hold. */
export function nameDetail(titles: readonly [key: string, value: string]): void {
  ["key", "value"].forEach((half, i) => {
    byId(`${half}-name`).textContent = titles[i];
    byId(`copy-${half}`).ariaLabel = `Copy ${titles[i].toLowerCase()}`;
  });
}

/** While an arrow key is held, only the latest selection is asked for. */
export async function showDetail(fetch: Fetch): Promise<void> {
  const isBusy = wanted !== undefined;
  wanted = fetch;
  if (isBusy) return;
  let asked: Fetch | undefined;
  while (asked !== wanted) {
    asked = wanted;
    draw(await asked().catch(report) ?? undefined);
  }
  wanted = undefined;
}

function draw(detail: Detail | undefined): void {
  byId("detail").classList.toggle("vacant", detail === undefined);
  if (detail === undefined) return;
  byId("detail-type").textContent = byId("detail").dataset.type = detail.type;
  drawField("key", detail.key);
  drawField("value", detail.value);
}

function drawField(name: "key" | "value", { shown, exact }: Field): void {
  const text = byId(`detail-${name}`);
  text.replaceChildren(nodesOf(shown));
  text.scrollTop = 0;
  const button = byId<HTMLButtonElement>(`copy-${name}`);
  button.disabled = exact === undefined;
  button.classList.remove("done");
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(exact!);
      button.classList.add("done");
      announce(`Copied the ${byId(`${name}-name`).textContent.toLowerCase()}`);
    } catch {
      report("Cannot copy: the browser does not allow it; select the text instead");
    }
  };
}
