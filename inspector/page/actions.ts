// Converting and validating. Each takes a worker of its own, so browsing goes on meanwhile.

import type { Opened, Target } from "../protocol.ts";
import { size } from "../numbers.ts";
import type { Client } from "./client.ts";
import { byId } from "./dom.ts";
import { announce, report, runJob } from "./notices.ts";

const TARGETS: Record<Target, string> = { dense: "dense", classic: "classic", json: "JSON" };
/** A browser gives no sign of when it has saved a blob. */
const DOWNLOAD_MS = 60_000;

export function offerActions(file: File, { packed, info, kind }: Opened): void {
  const withCopy = <T>(label: string, work: (client: Client) => Promise<T>): Promise<T> =>
    runJob(label, async (client) => {
      await client.call("open", packed, "", {});
      return await work(client).finally(() => client.stop());
    });
  const stem = file.name.replace(
    /(\.(dense|classic))?\.(trp|jsonl?|ndjson|[ct]sv|txt)(\.gz)?$/i,
    "",
  );

  for (const [target, label] of Object.entries(TARGETS) as [Target, string][]) {
    const result = byId(`${target}-size`);
    result.textContent = target === info.format ? size(info.bytes) : "";
    byId(`save-${target}`).onclick = async () => {
      try {
        const blob = await withCopy(`Writing ${label}`, (client) => client.call("convert", target));
        const name = target === "json" ? `${stem}.json` : `${stem}.${target}.trp`;
        download(blob, name);
        announce(`Saved ${name}, ${result.textContent = size(blob.size)}`);
      } catch (error) {
        report(error);
      }
    };
  }

  const verdict = byId("verdict");
  verdict.textContent = kind ? "" : "Checksums match";
  byId("validate").onclick = async () => {
    try {
      await withCopy("Validating", (client) => client.call("validate"));
      announce(verdict.textContent = "Structure is valid");
    } catch (error) {
      report(error);
    }
  };
}

function download(blob: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}
