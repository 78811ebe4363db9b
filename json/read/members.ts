import { MORE, type Task } from "../../core/task.ts";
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
  const orders = ordered ? new Orders(branch) : undefined;
  const names: string[] = [];
  let more = store.info.keys > 0;
  return () => {
    if (orders?.load()) return MORE;
    if (!more) {
      const order = orders?.take(branch.prefix, at);
      const places = arrange(names, 0, names.length, order, (name) => clash([...steps, name]));
      return places?.map((place) => names[place]) ?? names;
    }
    const { key, length } = cursor;
    if (at === 0 && length > 0 && key[0] === METADATA && spelling !== "flat") {
      more = cursor.skip(0, METADATA + 1);
      return MORE;
    }
    const end = nameEnd(key, at, length, spelling);
    const name = readName(key, at, end, spelling);
    if (end === length) more = cursor.next();
    else more = key[end] === DOT ? cursor.skip(end, DOT + 1) : cursor.skip(end + 1, NINE + 1);
    more &&= cursor.shared >= at;
    budget.spend(name.length + NAME_PUNCTUATION + budget.valueCost);
    names.push(name);
    return MORE;
  };
}
