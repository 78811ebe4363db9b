// Converting and validating. Each takes a worker of its own, so browsing goes on meanwhile.

import type { Opened, Shape, Target } from "../protocol.ts";
import { size } from "../numbers.ts";
import type { Client } from "./client.ts";
import { byId, element } from "./dom.ts";
import { enqueue } from "./jobs.ts";
import { announce, inform } from "./notices.ts";

interface Download {
  readonly target: Target;
  readonly label: string;
  /** What follows the stem of its name. */
  readonly ending: string;
}

const OF_KEYS: readonly Download[] = [
  { target: "dense", label: "Dense", ending: ".dense.trp" },
  { target: "classic", label: "Classic", ending: ".classic.trp" },
  { target: "json", label: "JSON", ending: ".json" },
];

const DOWNLOADS: Readonly<Record<Shape, readonly Download[]>> = {
  dictionary: OF_KEYS,
  document: OF_KEYS,
  suggestions: [OF_KEYS[0], { target: "jsonl", label: "Items", ending: ".items.jsonl" }],
  table: [
    { target: "dense", label: "Table", ending: ".table.trp" },
    { target: "csv", label: "CSV", ending: ".csv" },
    { target: "jsonl", label: "JSON Lines", ending: ".jsonl" },
  ],
};

const ENDING = /(\.(dense|classic|table))?\.(trp|jsonl?|ndjson|[ct]sv|tab|txt)(\.b?gz)?$/i;

/** A browser gives no sign of when it has saved a blob. */
const DOWNLOAD_MS = 60_000;

/** The open file. An action reads this when its turn comes, not when it is asked for. */
let current: { name: string; opened: Opened };

export function offerActions(name: string, opened: Opened): void {
  current = { name, opened };
  byId("downloads").replaceChildren(...DOWNLOADS[opened.shape].map(drawButton));
  byId("verdict").textContent = opened.source ? "" : "Checksums match";
  byId("validate").onclick = () =>
    withCopy("Validating", async (client) => {
      await client.call("validate");
      announce(byId("verdict").textContent = "Structure is valid");
    });
}

function drawButton({ target, label }: Download): HTMLElement {
  const { format, bytes } = current.opened.info;
  const known = element("small", "", target === format ? size(bytes) : "");
  const button = element("button", "", label, " ", known);
  button.id = `save-${target}`;
  button.onclick = () => withCopy(`Writing ${label}`, (client) => save(client, target, label));
  return button;
}

async function save(client: Client, target: Target, label: string): Promise<void> {
  const { shape } = current.opened;
  const download = DOWNLOADS[shape].find((offered) => offered.label === label);
  if (!download) throw new Error(`Cannot write ${label}: the file has become a ${shape}`);
  const { blob, changes } = await client.call("convert", target);
  const link = element("a", "");
  link.href = URL.createObjectURL(blob);
  link.download = current.name.replace(ENDING, "") + download.ending;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
  byId(`save-${target}`).lastElementChild!.textContent = size(blob.size);
  announce(`Saved ${link.download}, ${size(blob.size)}`);
  for (const change of changes) inform(`In ${link.download}, ${change}.`);
}

function withCopy(label: string, work: (client: Client) => Promise<void>): void {
  enqueue({
    label,
    async work(client: Client): Promise<void> {
      await client.call("open", current.opened.packed, "", {});
      await work(client);
      client.stop();
    },
  });
}
