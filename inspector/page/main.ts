// Starts the page.

import { counted } from "../numbers.ts";
import type { Settings } from "../protocol.ts";
import { offerActions } from "./actions.ts";
import { Browser } from "./browser.ts";
import { byId } from "./dom.ts";
import { announce, report, runJob, setUpNotices, showWarnings } from "./notices.ts";
import { showOverview } from "./overview.ts";
import { onFile } from "./picker.ts";

const TITLE = document.title;
const browser = new Browser();

/** Returns whether the file opened. If not, the one that was open stays so. */
async function open(file: File, settings: Settings): Promise<boolean> {
  const retry = (changes: Settings): Promise<boolean> => open(file, { ...settings, ...changes });
  try {
    const [client, opened] = await runJob(
      "Opening",
      async (client) => [client, await client.call("open", file, file.name, settings)] as const,
    );
    document.title = `${file.name} – ${TITLE}`;
    byId("welcome").hidden = true;
    byId("workspace").hidden = false;
    showOverview(file, opened);
    offerActions(file, opened);
    browser.open(client, opened);
    showWarnings(opened.warnings, retry);
    const isTable = opened.kind === "csv" || opened.kind === "tsv";
    for (
      const [id, name] of [["keep-order", "keepOrder"], ["infer-types", "inferTypes"]] as const
    ) {
      const box = byId<HTMLInputElement>(id);
      box.parentElement!.hidden = name === "keepOrder" ? !opened.kind : !isTable;
      box.checked = settings[name] ?? false;
      box.onchange = async () => {
        if (!await retry({ [name]: box.checked })) box.checked = settings[name] ?? false;
      };
    }
    announce(`Opened ${file.name}, ${counted(opened.keys, "key")}`);
    return true;
  } catch (error) {
    report(error, file.name, retry);
    return false;
  }
}

setUpNotices();
onFile(async (file) => {
  // On a touch screen, focus in the search box would cover the page with a keyboard.
  if (await open(file, {}) && !matchMedia("(pointer: coarse)").matches) byId("query").focus();
});
