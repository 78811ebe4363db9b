// Every query of a dictionary, for readers to be compared by. It runs in any runtime.

import type { Random } from "../support/random.ts";

/** A method's name and its arguments. */
export type Query = [string, ...unknown[]];

export function queries(random: Random, near: () => string, size: number): Query[] {
  const range = () => ({ gte: near(), reverse: random.chance(0.5), limit: random.below(300) });
  const byKey = ["has", "get", "getTyped", "getBytes", "indexOf", "floor", "ceiling"];
  return [
    ...[...byKey, "prefixesOf", "longestPrefix"].map((name): Query => [name, near()]),
    ...["entries", "keys", "values", "rawEntries"].map((name): Query => [name, range()]),
    ["getMany", Array.from({ length: 5 }, near)],
    ["count", { gt: near(), lte: near() }],
    ["at", random.below(size + 2) - 1],
    ["fuzzy", near(), { distance: random.below(3), limit: 20 }],
    ["match", `${near().replace(/[[\]]/g, "?")}*`],
  ];
}

/** What a `Dict` or a `RemoteDict` answers, with all the items of a scan. */
export async function ask(dict, [name, ...args]: Query) {
  if (name === "getMany" && !dict.getMany) return args[0].map((key) => dict.get(key));
  const result = await dict[name](...args);
  if (!result?.next) return result;
  const items = [];
  for await (const item of result) items.push(item);
  return items;
}
