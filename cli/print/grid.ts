// Rows in aligned columns, for people to read.

import { escapeControls, type Shell, type Style } from "../shell.ts";
import { widthOf } from "./values.ts";

/** The first widths are taken from this many rows, so that a long listing starts at once. */
const MEASURED_ROWS = 1000;
/** A longer cell is shown whole, but pushes the rest of its own row along, and no other. */
const MAX_WIDTH = 48;
const GAP = "  ";

export interface Cell {
  readonly text: string;
  readonly style?: Style;
  /** A column is aligned on the right if it has a number, and nothing but numbers and blanks. */
  readonly kind?: "number" | "blank";
}

interface Column {
  /** It grows when a later row needs more, so that the rows after that one line up with it. */
  width: number;
  readonly isRight: boolean;
}

/** Prints nothing, not even the header, unless it is given a row. */
export class Grid {
  readonly #header: readonly Cell[];
  readonly #waiting: (readonly Cell[])[] = [];
  #layout: readonly Column[] | undefined;

  constructor(private readonly shell: Shell, names: readonly string[]) {
    this.#header = names.map((text) => ({ text, style: "bold" }));
  }

  add(cells: readonly Cell[]): void {
    if (this.#layout) this.#print(cells, this.#layout);
    else if (this.#waiting.push(cells) === MEASURED_ROWS) this.flush();
  }

  /** Prints the rows that are waiting to be measured. */
  flush(): void {
    const rows = this.#waiting.splice(0);
    if (rows.length === 0) return;
    const layout = this.#layout = this.#header.map((name, i) =>
      this.#measure(name, rows.map((cells) => cells[i]))
    );
    for (const cells of [this.#header, ...rows]) this.#print(cells, layout);
  }

  #measure(name: Cell, cells: readonly Cell[]): Column {
    const widths = [name, ...cells].map(({ text }) => widthOf(escapeControls(text)));
    return {
      width: Math.min(Math.max(...widths), MAX_WIDTH),
      isRight: cells.every(({ kind }) => kind) && cells.some(({ kind }) => kind === "number"),
    };
  }

  #print(cells: readonly Cell[], layout: readonly Column[]): void {
    let line = "";
    // Spaces wait for the next text, so that no line ends in padding.
    let spaces = 0;
    cells.forEach(({ text, style }, i) => {
      const shown = escapeControls(text);
      const [column, width] = [layout[i], widthOf(shown)];
      if (width > column.width && width <= MAX_WIDTH) column.width = width;
      const padding = Math.max(0, column.width - width);
      const before = column.isRight ? padding : 0;
      spaces += before;
      if (shown !== "") {
        line += " ".repeat(spaces) + this.shell.paint(style, shown);
        spaces = 0;
      }
      spaces += padding - before + GAP.length;
    });
    this.shell.print(line);
  }
}
