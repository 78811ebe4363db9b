import { ByteList } from "../../core/internal_write.ts";
import * as layout from "../layout.ts";
import type { Column, Schema } from "../schema.ts";
import { CELL_TYPES } from "../values.ts";
import { FieldWriter } from "./bits.ts";
import { appendTerminated } from "./packed_row.ts";

/** The section that `readSchema` reads. */
export function writeSchema(schema: Schema): Uint8Array {
  const out = new FieldWriter();
  out.write(layout.LAYOUT_VERSION, 8);
  out.sized(schema.rows);
  out.sized(schema.listed);
  out.sized(schema.columns.length);
  for (const column of schema.columns) writeColumn(out, column);
  out.sized(schema.keyPlace);
  if (schema.keyPlace !== layout.NO_KEY) out.sized(schema.keyColumn);
  for (const fence of schema.fences) out.sized(fence);
  out.sized(schema.indexes.length);
  for (const fields of schema.indexes) {
    out.sized(fields.length - 1);
    for (const { name, isDescending } of fields) {
      out.flag(isDescending);
      writeName(out, name);
    }
  }
  return out.toSection();
}

function writeColumn(out: FieldWriter, { name, types, rows, bytes, kinds }: Column): void {
  writeName(out, name);
  for (const type of CELL_TYPES) out.flag(types.includes(type));
  out.sized(rows);
  out.sized(bytes);
  out.write(kinds.length, layout.KIND_BITS);
  for (const { kind, places, least, width } of kinds) {
    out.write(kind, layout.KIND_BITS);
    if (kind >= layout.FLOAT) continue;
    out.write(places, layout.PLACES_BITS);
    out.flag(least < 0);
    out.sized(Math.abs(least));
    out.write(width, layout.WIDTH_BITS);
  }
}

function writeName(out: FieldWriter, name: string): void {
  const bytes = new ByteList();
  appendTerminated(bytes, name);
  out.sized(bytes.length - 1);
  out.writeBytes(bytes.view().subarray(0, -1));
}
