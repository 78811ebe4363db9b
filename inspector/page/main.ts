// Starts the page.

import { counted } from "../numbers.ts";
import { offerActions } from "./actions.ts";
import { Browser } from "./browser.ts";
import { byId } from "./dom.ts";
import { announce, report, runJob, setUpNotices } from "./notices.ts";
import { showOverview } from "./overview.ts";
import { onFile } from "./picker.ts";

const TITLE = document.title;
const browser = new Browser();
const orderBox = byId<HTMLInputElement>("keep-order");

/** Returns whether the file opened. If not, the one that was open stays so. */
async function open(file: File, keepOrder: boolean): Promise<boolean> {
  try {
    const [client, opened] = await runJob(
      "Opening",
      async (client) => [client, await client.call("open", file, file.name, keepOrder)] as const,
    );
    document.title = `${file.name} – ${TITLE}`;
    byId("welcome").hidden = true;
    byId("workspace").hidden = false;
    showOverview(file, opened);
    offerActions(file, opened);
    browser.open(client, opened);
    byId("order").hidden = !opened.isFromJson;
    orderBox.checked = keepOrder;
    orderBox.onchange = async () => {
      if (!await open(file, orderBox.checked)) orderBox.checked = keepOrder;
    };
    announce(`Opened ${file.name}, ${counted(opened.keys, "key")}`);
    return true;
  } catch (error) {
    report(error, file.name);
    return false;
  }
}

setUpNotices();
onFile(async (file) => {
  // On a touch screen, focus in the search box would cover the page with a keyboard.
  if (await open(file, false) && !matchMedia("(pointer: coarse)").matches) byId("query").focus();
});
