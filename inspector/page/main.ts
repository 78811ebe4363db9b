// Starts the page, and opens files in it.

import { counted } from "../numbers.ts";
import type { Opened, Settings } from "../protocol.ts";
import { changed } from "../settings.ts";
import { offerActions } from "./actions.ts";
import { Browser } from "./browser.ts";
import type { Client } from "./client.ts";
import { nameDetail } from "./detail.ts";
import { byId } from "./dom.ts";
import { keepingFocus, trackFocus } from "./focus.ts";
import { Grid } from "./grid/grid.ts";
import { enqueue } from "./jobs.ts";
import { announce, report, setUpNotices, showWarnings } from "./notices.ts";
import { NOUNS, showOverview } from "./overview.ts";
import { showPacking } from "./packing.ts";
import { onFile } from "./picker.ts";

interface Reading {
  readonly file: File;
  readonly settings: Settings;
}

const TITLE = document.title;
const [browser, grid] = [new Browser(), new Grid()];

let current: Reading & { readonly client: Client; readonly opened: Opened } | undefined;
/** The readings that have been asked for and have not ended, in order. */
const pending: Reading[] = [];

/** If the file does not open, the one that was open stays so. */
function open(file: File, settings: Settings): void {
  const reading = { file, settings };
  const isNew = file !== current?.file;
  pending.push(reading);
  lockControls();
  enqueue({
    label: isNew ? `Opening ${file.name}` : "Packing",
    standsAlone: isNew,
    isRepacking: !isNew,
    async work(client: Client): Promise<void> {
      const opened = await client.call("open", file, file.name, settings);
      keepingFocus(() => show(reading, client, opened));
    },
    onError: (error) => report(error, file.name, (more) => open(file, changed(settings, more))),
    onEnd(): void {
      pending.splice(pending.indexOf(reading), 1);
      lockControls();
      // Until the last one ends, the controls show what has been asked for.
      if (pending.length > 0 || !current) return;
      keepingFocus(() => showPacking(current!.opened, current!.settings, repack));
    },
  });
}

/** A change adds to those that are still on their way. */
function repack(changes: Settings): void {
  const { file, settings } = pending.at(-1) ?? current!;
  open(file, changed(settings, changes));
}

/** While another file loads, it would be unclear which of the two an action meant. */
function lockControls(): void {
  const isLocked = pending.some(({ file }) => file !== current?.file);
  keepingFocus(() => {
    for (const group of document.querySelectorAll<HTMLFieldSetElement>("fieldset.of-file")) {
      group.disabled = isLocked;
    }
  });
}

function show({ file, settings }: Reading, client: Client, opened: Opened): void {
  const isSameFile = file === current?.file;
  const { table, count, shape } = opened;
  current?.client.stop();
  current = { file, settings, client, opened };
  document.title = `${file.name} – ${TITLE}`;
  byId("welcome").hidden = true;
  byId("workspace").hidden = false;
  byId("browser").hidden = table !== undefined;
  byId("table").hidden = table === undefined;
  showOverview(file, opened);
  offerActions(file.name, opened);
  showWarnings(opened.warnings, repack);
  nameDetail(table ? ["Row", "Cell"] : ["Key", "Value"]);
  if (table) grid.open(client, table, count, file);
  else browser.open(client, opened, file);
  const warned = opened.warnings.length > 0
    ? `, ${counted(opened.warnings.length, "warning")}`
    : "";
  announce(`Opened ${file.name}, ${counted(count, NOUNS[shape])}${warned}`);
  // On a touch screen, focus in a field would cover the page with a keyboard.
  if (!isSameFile && !matchMedia("(pointer: coarse)").matches) focusSearch();
}

function focusSearch(): void {
  (current!.opened.table ? grid : browser).focusSearch();
}

trackFocus();
setUpNotices();
onFile((file) => open(file, {}));
document.addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey } = event;
  const isTyping = (target as Element).matches("input[type=search], input[type=text]");
  if (key !== "/" || isTyping || ctrlKey || metaKey || !current) return;
  event.preventDefault();
  focusSearch();
});
