import { MORE, type Task } from "../../core/internal.ts";
import { DOT, METADATA, NINE } from "../layout.ts";
import { type Branch, clash } from "./branch.ts";
import type { Budget } from "./budget.ts";
import { nameEnd, readName } from "./key_steps.ts";
import { arrange, Orders } from "./order.ts";

/** Two quotes and a comma. */
const NAME_PUNCTUATION = 3;

/** An object's member names. It takes one move a member, over whatever lies within. */
export function memberNames(branch: Branch, budget: Budget): Task<string[]> {
  const { source: { spelling, ordered, store }, cursor, at, steps } = branch;
  const orders = ordered ? new Orders(store.cursor(), branch.prefix, branch.shared) : undefined;
  const names: string[] = [];
  let more = store.info.keys > 0;
  // The next move. One that finds bytes missing has changed the key, so it is chosen beforehand.
  let depth = -1;
  let byte = 0;
  return () => {
    if (orders?.load()) return MORE;
    if (depth >= 0) more = cursor.skip(depth, byte) && cursor.shared >= at;
    depth = -1;
    if (!more) {
      const order = orders?.take(branch.prefix, at);
      const places = arrange(names, 0, names.length, order, (name) => clash([...steps, name]));
      return places?.map((place) => names[place]) ?? names;
    }
    const { key, length } = cursor;
    if (at === 0 && length > 0 && key[0] === METADATA && spelling !== "flat") {
      [depth, byte] = [0, METADATA + 1];
      return MORE;
    }
    const end = nameEnd(key, at, length, spelling);
    const name = readName(key, at, end, spelling);
    if (end === length) [depth, byte] = [end, 0];
    else [depth, byte] = key[end] === DOT ? [end, DOT + 1] : [end + 1, NINE + 1];
    budget.spend(name.length + NAME_PUNCTUATION);
    names.push(name);
    return MORE;
  };
}
