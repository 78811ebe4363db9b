import { END, iterate, MORE, run, type Store, type Task } from "../../../core/internal.ts";
import { BadQuery, parseWhere, TableReader } from "../../../table/internal.ts";
import type {
  Arranged,
  Arrangement,
  Cell,
  Column,
  Converted,
  Detail,
  Order,
  TableFacts,
  Target,
} from "../../protocol.ts";
import { runInSlices } from "../slices.ts";
import { briefCell, cellField, rowField, type TableRow, textOf, typeOf, valueIn } from "./cells.ts";
import { writeRows } from "./downloads.ts";
import { type Condition, conditionsOf } from "./filters.ts";

/** The grid draws every column of the rows in view, so it has no more than this. */
const MAX_COLUMNS = 200;
/** Columns are sized to show this share of a sample of their cells whole. */
const [SAMPLE_ROWS, WHOLE_CELLS] = [200, 0.95];

/** An open table, and the rows of it that the grid shows. */
export class TableFile {
  readonly shape = "table";
  readonly count: number;
  readonly facts: TableFacts;
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #table: TableReader;
  /** The number of each row of the grid, or none if it shows the table as it is stored. */
  #numbers: number[] | undefined;
  #latest: Arrangement | undefined;

  constructor(bytes: Uint8Array<ArrayBuffer>, store: Store) {
    const table = this.#table = run(TableReader.open(store));
    const { key, size, info } = table;
    this.#bytes = bytes;
    this.count = size;
    const length = Math.min(size, SAMPLE_ROWS);
    const sample = Array.from({ length }, (_, i) => this.#rowAt(Math.floor(i * size / length)));
    const columns = info.columns.slice(0, MAX_COLUMNS)
      .map(({ name, types }) => columnOf(name, types, sample));
    const indexes = table.indexes.map((index) => [index].flat());
    this.facts = { key, indexes, columns, columnCount: info.columns.length };
  }

  /** The rows are found and sorted once, so that scrolling costs only the rows in view. */
  async arrange(arrangement: Arrangement): Promise<Arranged | undefined> {
    this.#latest = arrangement;
    const isWanted = (): boolean => this.#latest === arrangement;
    const conditions: Condition[] = [];
    for (const [column, typed] of arrangement.filters.entries()) {
      try {
        const own = conditionsOf(this.facts.columns[column], typed);
        if (own.length === 0) continue;
        // Planning a query finds every fault in it, such as a path that no row has.
        await runInSlices(this.#table.explain({ where: this.#where(own) }), isWanted);
        if (!isWanted()) return undefined;
        conditions.push(...own);
      } catch (error) {
        if (!(error instanceof BadQuery)) throw error;
        if (!isWanted()) return undefined;
        this.#numbers = [];
        return { count: 0, fault: { column, text: error.message } };
      }
    }
    const orderBy = arrangement.order.map((step) => this.#spell(step));
    if (conditions.length === 0 && orderBy.length === 0) {
      this.#numbers = undefined;
      return { count: this.count };
    }
    const numbers = await runInSlices(this.#find(conditions, orderBy), isWanted);
    if (numbers === undefined || !isWanted()) return undefined;
    this.#numbers = numbers;
    return { count: numbers.length };
  }

  cells(from: number, count: number): Cell[][] {
    return Array.from({ length: Math.min(count, this.#shownCount - from) }, (_, i) => {
      const row = this.#rowAt(from + i);
      return this.facts.columns.map(({ name }) => briefCell(valueIn(row, name)));
    });
  }

  detail(index: number, column: number): Detail | undefined {
    if (!(index >= 0 && index < this.#shownCount)) return undefined;
    const row = this.#rowAt(index);
    const value = valueIn(row, this.facts.columns[column]?.name);
    const key = rowField(row, this.#table.columns);
    return { key, type: typeOf(value), value: cellField(value) };
  }

  convert(target: Target): Converted {
    if (target !== "csv" && target !== "jsonl") {
      return { blob: new Blob([this.#bytes]), changes: [] };
    }
    return writeRows(iterate(this.#table.find({})), this.#table.columns, target);
  }

  validate(): void {
    this.#table.validate();
  }

  get #shownCount(): number {
    return this.#numbers?.length ?? this.count;
  }

  #rowAt(index: number): TableRow {
    return run(this.#table.at(this.#numbers?.[index] ?? index))!;
  }

  /** A query reads `-a` as the column of that name if there is one, and not as `a` reversed. */
  #spell({ column, isReversed }: Order[number]): string {
    if (!isReversed) return column;
    if (!this.#table.columns.includes(`-${column}`)) return `-${column}`;
    throw new Error(`Cannot reverse column '${column}': another is named '-${column}'; rename one`);
  }

  #where(conditions: Condition[]): unknown {
    return parseWhere(this.#table, conditions, { ignoreCase: true });
  }

  #find(conditions: Condition[], orderBy: string[]): Task<number[]> {
    const scan = this.#table.rowNumbers({ where: this.#where(conditions), orderBy });
    const numbers: number[] = [];
    return () => {
      const batch = scan();
      if (batch === END) return numbers;
      if (batch !== MORE) { for (const number of batch) numbers.push(number); }
      return MORE;
    };
  }
}

function columnOf(name: string, types: readonly string[], sample: readonly TableRow[]): Column {
  const [type = "null", ...others] = types.filter((type) => type !== "null");
  const widths = sample.map((row) => textOf(valueIn(row, name)).length).sort((a, b) => a - b);
  // A number that is cut reads as another, so a column of them fits the longest.
  const width = widths.at(type === "number" ? -1 : Math.floor(widths.length * WHOLE_CELLS)) ?? 0;
  return { name, type: others.length > 0 ? "mixed" : type, width };
}
