export type { CellReader as Table } from "./cells.ts";
