// Which entries a row has in an index. The writer makes them, and `validate` checks them.

import { entriesOf } from "./layout.ts";
import type { SortField } from "./schema.ts";
import type { SortKey } from "./sort_key.ts";
import type { Scalar } from "./types.ts";
import { canonical, classOf, NESTED } from "./values.ts";

/**
 * Spells each entry of a row into `key`, and calls `take`. There is one for the row's values. If the
 * first of those is an array, there is also one for each distinct scalar in it.
 */
export function spellEntries(
  index: number,
  fields: readonly SortField[],
  values: readonly unknown[],
  key: SortKey,
  take: (key: SortKey) => void,
): void {
  const spell = (areItems: boolean, first: unknown): SortKey => {
    key.start(entriesOf(index, areItems)).value(first, fields[0].isDescending);
    for (let i = 1; i < fields.length; i++) key.value(values[i], fields[i].isDescending);
    return key;
  };
  take(spell(false, values[0]));
  if (!Array.isArray(values[0])) return;
  const scalars: Scalar[] = values[0].filter((item) => classOf(item) !== NESTED);
  for (const item of new Set(scalars.map(canonical))) take(spell(true, item));
}
