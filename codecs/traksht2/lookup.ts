import { fault } from "../container.ts";
import { generateTraksht2Table } from "./generate.ts";
import { type Field, TABLE, TableFile } from "./table_file.ts";

/** The table that both sides hold. */
export interface Traksht2Options {
  /** The bytes of a table or of an index. Defaults to the generated table of depth 7. */
  table?: Uint8Array;
}

/** No entry lies at offset 0. */
export const ABSENT = 0;

/** Finds entries by one field: an open-addressed hash table of their offsets. */
export class Lookup {
  readonly table: TableFile;
  readonly #field: Field;
  readonly #slots: Uint32Array;
  /** Random, so that no table can be written to collide. It has no effect on any output. */
  readonly #seed: number = Math.random() * 2 ** 32 | 0;

  constructor(table: TableFile, field: Field) {
    this.table = table;
    this.#field = field;
    this.#slots = new Uint32Array(2 ** (33 - Math.clz32(table.entries.length)));
    for (const entry of table.entries) {
      const slot = this.#slotOf(table.bytes, table.start(entry, field), table.length(entry, field));
      if (this.#slots[slot] === ABSENT) this.#slots[slot] = entry;
      else if (field === "address") {
        fault(TABLE, `address ${String.fromCharCode(...table.digits(entry, field))} is repeated`);
      }
    }
  }

  find(digits: Uint8Array, at: number, length: number): number {
    return this.#slots[this.#slotOf(digits, at, length)];
  }

  #slotOf(digits: Uint8Array, at: number, length: number): number {
    let hash = this.#seed;
    for (let i = at; i < at + length; i++) {
      hash = Math.imul(hash ^ digits[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (;; hash++) {
      const slot = hash & this.#slots.length - 1;
      const entry = this.#slots[slot];
      if (entry === ABSENT || this.table.compare(entry, this.#field, digits, at, length) === 0) {
        return slot;
      }
    }
  }
}

const defaults: Partial<Record<Field, Lookup>> = {};

export function lookupBy(field: Field, { table }: Traksht2Options): Lookup {
  if (table === undefined) {
    const shared = (defaults.key ?? defaults.address)?.table;
    return defaults[field] ??= new Lookup(shared ?? new TableFile(generateTraksht2Table()), field);
  }
  // The encoder needs this check too: a repeated address would decode to the wrong key.
  const byAddress = new Lookup(new TableFile(table), "address");
  return field === "address" ? byAddress : new Lookup(byAddress.table, field);
}
