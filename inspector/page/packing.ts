// The controls that say how a file is packed: its shape, its key, its indexes and its cells.

import { show } from "../escaped_text.ts";
import type { KeyChoice, Opened, Settings, Shape } from "../protocol.ts";
import { byId, element } from "./dom.ts";
import type { Retry } from "./message.ts";

const SHAPES: readonly Shape[] = ["table", "dictionary", "document"];
const NAME_LENGTH = 60;

type Index = readonly string[];

export function showPacking({ source, table }: Opened, settings: Settings, change: Retry): void {
  byId("packing").hidden = !source && !table;
  byId("shapes").hidden = (source?.shapes.length ?? 0) < 2;
  for (const shape of SHAPES) {
    const radio = byId<HTMLInputElement>(`as-${shape}`);
    radio.parentElement!.hidden = !source?.shapes.includes(shape);
    radio.checked = shape === source?.shape;
    radio.onchange = () => change({ shape });
  }

  const columns = source?.shape === "document" ? [] : source?.columns ?? table?.columns ?? [];
  showKey(columns, table ? table.key : source?.key, table !== undefined, change);
  byId("indexing").hidden = !table;
  if (table) showIndexes(columns, table.indexes, change);

  const hasCells = source?.kind === "csv" || source?.kind === "tsv";
  showBox(
    "infer-types",
    hasCells,
    settings.inferTypes ?? true,
    (inferTypes) => change({ inferTypes }),
  );
  const hasMembers = source !== undefined && !table && source.kind !== "lines";
  showBox(
    "keep-order",
    hasMembers,
    settings.keepOrder ?? false,
    (keepOrder) => change({ keepOrder }),
  );
}

function showBox(id: string, isShown: boolean, isOn: boolean, set: (isOn: boolean) => void): void {
  const box = byId<HTMLInputElement>(id);
  box.parentElement!.hidden = !isShown;
  box.checked = isOn;
  box.onchange = () => set(box.checked);
}

/** A table needs no key, and cannot have one with a flaw. A dictionary's repeats get a warning. */
function showKey(
  columns: readonly KeyChoice[],
  key: string | undefined,
  isTable: boolean,
  change: Retry,
): void {
  const select = byId<HTMLSelectElement>("key");
  select.parentElement!.hidden = columns.length === 0;
  const none = new Option(isTable ? "None" : "Each line's own", "");
  none.hidden = !isTable && key !== undefined;
  select.replaceChildren(
    none,
    ...columns.map(({ name, flaw }) => {
      const option = new Option(nameOf(name) + (flaw ? ` (${flaw})` : ""), name);
      return Object.assign(option, { disabled: isTable && flaw !== undefined });
    }),
  );
  select.selectedIndex = columns.findIndex(({ name }) => name === key) + 1;
  select.onchange = () => change({ key: select.selectedIndex > 0 ? select.value : "" });
}

/** An index is added on one column, and may then be given more. */
function showIndexes(
  columns: readonly KeyChoice[],
  indexes: readonly Index[],
  change: Retry,
): void {
  const [select, add] = [byId<HTMLSelectElement>("index"), byId<HTMLButtonElement>("add-index")];
  const set = (wanted: readonly Index[]): void => {
    select.focus();
    change({ indexes: wanted });
    showIndexes(columns, wanted, change);
  };
  byId("indexes").replaceChildren(...indexes.map((index, i) => {
    const name = describeIndex(index);
    const remove = element("button", "", "×");
    remove.id = `remove-index-${i}`;
    remove.ariaLabel = remove.title = `Remove the index on ${name}`;
    remove.onclick = () => set(indexes.toSpliced(i, 1));
    return element("li", "", element("span", "text", name), remove);
  }));

  const names = columns.map(({ name }) => name);
  const last = indexes.at(-1) ?? [];
  const further = last.length === 0
    ? []
    : names.filter((name) => !last.includes(name) && !last.includes(`-${name}`));
  const chosen = select.value;
  select.replaceChildren(
    new Option("Choose…", ""),
    choicesOf("A new index", names.map((name) => [name]), indexes),
    choicesOf(
      "The last index, extended",
      further.flatMap((name) => [[...last, name], [...last, `-${name}`]]),
      indexes,
    ),
  );
  select.selectedIndex = Math.max(
    0,
    [...select.options].findIndex(({ value }) => value === chosen),
  );
  add.disabled = select.value === "";
  select.onchange = () => add.disabled = select.value === "";
  add.onclick = () => {
    const index: Index = JSON.parse(select.value);
    set([...index.length > 1 ? indexes.slice(0, -1) : indexes, index]);
  };
}

/** A group of options: those of the `offered` indexes that the table does not have. */
function choicesOf(label: string, offered: Index[], present: readonly Index[]): HTMLElement {
  const taken = present.map((index) => JSON.stringify(index));
  const options = offered.map((index) => new Option(describeIndex(index), JSON.stringify(index)))
    .filter(({ value }) => !taken.includes(value));
  return Object.assign(element("optgroup", "", ...options), {
    label,
    hidden: options.length === 0,
  });
}

function describeIndex(index: Index): string {
  return index.map(nameOf).join(", ");
}

function nameOf(column: string): string {
  return show(column, NAME_LENGTH).join("") || "(no name)";
}
