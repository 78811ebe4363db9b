// What the header says, and where the bytes go.

import type { DictInfo, Section } from "../../core/mod.ts";
import type { Opened, Shape } from "../protocol.ts";
import { counted, grouped, percent, size } from "../numbers.ts";
import { byId, element, textOf } from "./dom.ts";

/** How many colours the styles have for sections. */
const COLOURS = 10;

const KINDS = { json: "JSON", jsonl: "JSON Lines", lines: "lines", csv: "CSV", tsv: "TSV" };

/** What a file of each shape has many of. */
export const NOUNS: Readonly<Record<Shape, string>> = {
  dictionary: "key",
  document: "key",
  suggestions: "item",
  table: "row",
};

const TITLES: Readonly<Record<Shape, string>> = {
  dictionary: "Dictionary",
  document: "JSON document",
  suggestions: "Suggestions",
  table: "Table",
};

export function showOverview(file: File, opened: Opened): void {
  byId("name").replaceChildren(textOf(file.name));
  byId("origin").textContent = originOf(opened);
  byId("facts").replaceChildren(
    ...factsOf(opened).flatMap((
      [name, value],
    ) => [element("dt", "", name), element("dd", "", value)]),
  );
  showSections(opened.info);
}

function originOf({ shape, info, source }: Opened): string {
  if (!source) return TITLES[shape];
  const from = `${TITLES[source.shape]}, packed from ${size(source.bytes)} of ${
    KINDS[source.kind]
  }`;
  // What was left out is no saving, so the sizes are then not compared.
  return source.dropped > 0
    ? `${from}, less ${counted(source.dropped, "repeated key")}`
    : `${from} to ${percent(info.bytes / source.bytes)} of that`;
}

function factsOf({ shape, count, info, table }: Opened): [name: string, value: string][] {
  const noun = NOUNS[shape];
  const metadata = shape === "document" ? ` + ${grouped(info.keys - count)} metadata` : "";
  return [
    ["Format", `${info.format} ${info.version}`],
    [`${noun[0].toUpperCase()}${noun.slice(1)}s`, grouped(count) + metadata],
    ["Size", counted(info.bytes, "byte")],
    [`Bytes per ${noun}`, count > 0 ? (info.bytes / count).toFixed(2) : "–"],
    table ? ["Columns", grouped(table.columnCount)] : ["Values", info.hasValues ? "yes" : "none"],
    ["Checksum", `0x${info.checksum.toString(16).padStart(8, "0")}`],
  ];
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
