// What `info` and `dump` say of a file.

import { optionalSection, readHeader } from "../../core/internal.ts";
import type { DictInfo } from "../../core/mod.ts";
import { SECTION_ID as SUGGESTIONS } from "../../suggest/layout.ts";
import type { Shell } from "../shell.ts";

export interface Facts extends DictInfo {
  /** Bits per symbol of a key. A classic file tells it only in its bytes. */
  readonly bps: number | undefined;
}

const BAR_CELLS = 24;

export function factsOf(info: DictInfo, bytes: Uint8Array | undefined): Facts {
  return { ...info, bps: info.format === "dense" ? 8 : bytes && readHeader(bytes).bps };
}

/** A line of `info` or `dump`, with its value from column 13. */
export function printField(shell: Shell, label: string, value: string | number | undefined): void {
  if (value === undefined) return;
  shell.print(shell.paint("bold", `${label}:`) + " ".repeat(11 - label.length) + value);
}

/** Where a file's bytes go. */
export function printSections(shell: Shell, info: DictInfo): void {
  const { sections, bytes } = info;
  const suggestions = optionalSection(info, SUGGESTIONS);
  const nameWidth = Math.max(11, ...sections.map(({ name }) => name.length));
  const numberWidth = Math.max(6, String(bytes).length) + 2;
  const row = (name: string, ...numbers: (string | number)[]): string =>
    name.padEnd(nameWidth) + numbers.map((cell) => String(cell).padStart(numberWidth)).join("");

  shell.print(shell.paint("bold", row("Section", "Offset", "Bytes", "Share")));
  for (const section of sections) {
    const share = section.bytes / bytes;
    const cells = Math.round(share * BAR_CELLS);
    const bar = cells > 0 ? `  ${shell.paint("cyan", "█".repeat(cells))}` : "";
    const percent = `${(share * 100).toFixed(1)}%`;
    const name = section === suggestions ? "suggestions" : section.name;
    shell.print(row(name, section.offset, section.bytes, percent) + bar);
  }
}
