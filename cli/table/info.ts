import type { TableInfo } from "../../table/mod.ts";
import type { OpenStore } from "../io/open.ts";
import { printField, printSections } from "../print/facts.ts";
import { Grid } from "../print/grid.ts";
import { escapeControls, type Shell } from "../shell.ts";
import { withTable } from "./open.ts";

/** `trp info` on a table. `name` is the file's, and `checksum` says how much has been verified. */
export function printTableInfo(
  file: OpenStore,
  { name, checksum, asJson }: { name: string; checksum: string; asJson: boolean },
  shell: Shell,
): Promise<void> {
  return withTable(file, ({ info, size: rows, key = null, indexes }) => {
    if (asJson) {
      const facts = { file: name, content: "table", rows, key, indexes, ...info };
      return shell.print(escapeControls(JSON.stringify(facts)));
    }
    printField(shell, "File", escapeControls(name));
    printField(shell, "Format", `TRP v${info.version}`);
    printField(shell, "Rows", rows);
    printField(shell, "Size", `${info.bytes} bytes`);
    printField(shell, "Checksum", checksum);
    printField(shell, "Layout", info.format);
    printField(shell, "Content", "table");
    printField(shell, "Key", key === null ? "none" : escapeControls(key));
    for (const index of indexes.length > 0 ? indexes : ["none"]) {
      printField(shell, "Index", escapeControls(String(index)));
    }
    shell.print();
    printColumns(shell, info);
    printSections(shell, info);
  });
}

function printColumns(shell: Shell, { columns, bytes: total }: TableInfo): void {
  const grid = new Grid(shell, ["Column", "Types", "Rows", "Bytes", "Share"]);
  for (const { name, types, rows, bytes } of columns) {
    const figures = [`${rows}`, `${bytes}`, `${(bytes / total * 100).toFixed(1)}%`];
    grid.add([
      { text: name },
      { text: types.join(", ") },
      ...figures.map((text) => ({ text, kind: "number" } as const)),
    ]);
  }
  grid.flush();
  if (columns.length > 0) shell.print();
}
