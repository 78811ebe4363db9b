import { corrupt, keyBytes, refuseTable, type Store, unsupported } from "../../core/internal.ts";
import { ESCAPED, FLAGS_KEY, OBJECT, ORDERED, ROOT_KEY, SCALAR, type Spelling } from "../layout.ts";

/** An open file, and what its metadata says of the document in it. */
export interface Source {
  readonly store: Store;
  /** `OBJECT`, `ARRAY` or `SCALAR`. */
  readonly root: number;
  readonly spelling: Spelling;
  /** Whether any object has its source order stored. */
  readonly ordered: boolean;
}

/** Reads the metadata: two neighbouring keys, so it simply starts over after `MissingBytes`. */
export function readSource(store: Store): Source {
  refuseTable(store.info, "a document");
  const root = readNumber(store, ROOT_KEY);
  if (root === undefined) return { store, root: OBJECT, spelling: "flat", ordered: false };
  if (root < OBJECT || root > SCALAR) unsupported(`its JSON root is of kind ${root}`);
  const flags = readNumber(store, FLAGS_KEY) ?? 0;
  if (flags < 0 || flags > (ESCAPED | ORDERED)) unsupported(`its JSON flags are ${flags}`);
  const spelling = flags & ESCAPED ? "escaped" : "bare";
  return { store, root, spelling, ordered: (flags & ORDERED) !== 0 };
}

function readNumber(store: Store, name: string): number | undefined {
  const slot = store.get(keyBytes(name)!, name.length);
  if (slot === undefined) return undefined;
  if (slot.type === "uint" || slot.type === "int") return Number(slot.scalar);
  corrupt(`its key ${JSON.stringify(name)} holds a ${slot.type}, expected an integer`);
}
