// What the header says, and where the bytes go.

import type { DictInfo, Section } from "../../core/mod.ts";
import type { Opened } from "../protocol.ts";
import { show } from "../escaped_text.ts";
import { counted, grouped, percent, size } from "../numbers.ts";
import { byId, element, nodesOf } from "./dom.ts";

/** How many colours the styles have for sections. */
const COLOURS = 5;

const KINDS = { json: "JSON", jsonl: "JSON Lines", lines: "lines", csv: "CSV", tsv: "TSV" };

export function showOverview(file: File, { info, keys, kind, isDocument, items }: Opened): void {
  byId("name").replaceChildren(nodesOf(show(file.name)));
  byId("origin").textContent = kind
    ? `Packed from ${size(file.size)} of ${KINDS[kind]} to ${
      percent(info.bytes / file.size)
    } of that`
    : isDocument
    ? "JSON document"
    : items === undefined
    ? "Dictionary"
    : `Suggestions from ${counted(items, "item")}`;
  const metadata = info.keys - keys;
  const facts: [string, string][] = [
    ["Format", `${info.format} ${info.version}`],
    ["Keys", grouped(keys) + (metadata > 0 ? ` + ${grouped(metadata)} metadata` : "")],
    ["Size", counted(info.bytes, "byte")],
    ["Bytes per key", keys > 0 ? (info.bytes / keys).toFixed(2) : "–"],
    ["Values", info.hasValues ? "yes" : "none"],
    ["Checksum", `0x${info.checksum.toString(16).padStart(8, "0")}`],
  ];
  byId("facts").replaceChildren(
    ...facts.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]),
  );
  showSections(info);
}

function showSections({ sections, bytes }: DictInfo): void {
  const coloured = (section: Section, className: string): HTMLElement =>
    element("span", `${className} colour-${sections.indexOf(section) % COLOURS}`);
  const present = sections.filter((section) => section.bytes > 0);
  byId("bar").replaceChildren(...present.map((section) => {
    const part = coloured(section, "part");
    part.style.flexGrow = String(section.bytes);
    part.title = `${section.name}: ${counted(section.bytes, "byte")} at ${grouped(section.offset)}`;
    return part;
  }));
  byId("sections").replaceChildren(...present.map((section) => {
    const name = element("th", "", coloured(section, "swatch"), section.name);
    name.setAttribute("scope", "row");
    const cells = [size(section.bytes), percent(section.bytes / bytes)];
    return element("tr", "", name, ...cells.map((cell) => element("td", "", cell)));
  }));
}
