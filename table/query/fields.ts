// Turns the names in a query into fields, and refuses those that no row has.

import { checkText, MORE, type Task } from "../../core/internal.ts";
import { BadQuery, shown, UnknownColumn } from "../errors.ts";
import { GROUP_ROWS } from "../layout.ts";
import type { TableFile } from "../read/file.ts";
import { directionOf, type Field, fieldOf, type SortField } from "../schema.ts";
import { addNearPaths, valueAt } from "../values.ts";

/** Paths come from users, so only this many are remembered. */
const MAX_PATHS = 1024;

export class Fields {
  /** The names of the columns, in their order. */
  readonly names: readonly string[];
  readonly #file: TableFile;
  readonly #numbers: Map<string, number> = new Map();
  /** The columns, and the paths that some row is known to have. */
  readonly #known: Map<string, Field> = new Map();

  constructor(file: TableFile) {
    this.#file = file;
    this.names = Object.freeze(file.schema.columns.map(({ name }, column) => {
      this.#numbers.set(name, column);
      this.#known.set(name, { name, column, path: [] });
      return name;
    }));
    for (const field of file.schema.indexes.flat()) this.#known.set(field.name, field);
  }

  /** A column or a path. Whether any row has the path is for `confirm` to say. */
  field(name: string): Field {
    const field = this.#known.get(checkText("column", name)) ?? fieldOf(name, this.#numbers);
    const { rows, columns } = this.#file.schema;
    if (field && (field.path.length === 0 || columns[field.column].types.includes("object"))) {
      return field;
    }
    // No cell of an empty table is ever read, so any field will do.
    if (rows === 0) return { name, column: 0, path: [] };
    throw new UnknownColumn("use column", name, this.names);
  }

  /** A whole column, as `select` takes it. */
  column(name: string): Field {
    const field = this.field(name);
    if (field.path.length === 0) return field;
    throw new BadQuery(
      `Cannot select ${shown(name)}: only whole columns can be selected, such as ` +
        shown(this.names[field.column]),
    );
  }

  sortField(text: string): SortField {
    const [name, isDescending] = directionOf(checkText("column", text), this.#numbers);
    const { column, path } = this.field(name);
    return { name, column, path, isDescending };
  }

  /** Whether some row is known to have a field. */
  isKnown({ name, path }: Field): boolean {
    return path.length === 0 || this.#known.has(name);
  }

  /**
   * Reads rows until one has the path, and throws if none does. The schema does not list paths,
   * since objects that are keyed by data would give it more names than the rows have bytes.
   */
  confirm(field: Field): Task<void> {
    const file = this.#file;
    const column: Field = { ...field, path: [] };
    const others = new Set<string>();
    let row = 0;
    return () => {
      for (const end = Math.min(row + GROUP_ROWS, file.schema.rows); row < end; row++) {
        const cell = file.field(row, column);
        if (valueAt(cell, field.path) !== undefined) {
          if (this.#known.size < this.names.length + MAX_PATHS) this.#known.set(field.name, field);
          return;
        }
        addNearPaths(cell, this.names[field.column], field.path, others);
      }
      if (row < file.schema.rows) return MORE;
      throw new UnknownColumn("use column", field.name, [...others]);
    };
  }
}
