// The values at every path that fits a pattern, one at a time.

import {
  type Coroutine,
  END,
  MORE,
  type Scan,
  scanRange,
  type Task,
  toTask,
  wait,
} from "../../core/internal.ts";
import { ARRAY } from "../layout.ts";
import { MemberKeys } from "../members/member_keys.ts";
import { EVERY_ITEM, parsePattern, type PatternStep, type Step, stepsOf } from "../path.ts";
import type { JsonPath } from "../types.ts";
import { checkGaps } from "./array_length.ts";
import type { Form } from "./forms.ts";
import { storedOrder } from "./order.ts";
import type { JsonReader } from "./reader.ts";

/** The paths that fit a pattern, with their values. A malformed pattern throws at once. */
export function scanSelection<V>(
  reader: JsonReader,
  form: Form<V>,
  pattern: string,
): Scan<[Step[], V]> {
  const selection = new Selection(reader, form, parsePattern(pattern));
  return () => {
    const value = selection.next();
    return value === MORE || value === END ? value as typeof END : [selection.path.slice(), value];
  };
}

/** The items of the array at a path, in the order of their indexes; none if it is no array. */
export function scanItems<V>(reader: JsonReader, form: Form<V>, path: JsonPath = ""): Scan<V> {
  const selection = new Selection(reader, form, [...stepsOf(path), EVERY_ITEM]);
  return () => selection.next();
}

/** The root's members or items, each with its name or index. */
export function scanChildren<V>(reader: JsonReader, form: Form<V>): Scan<[Step, V]> {
  const scan = scanSelection(reader, form, reader.source.root === ARRAY ? "[*]" : "*");
  return () => {
    const item = scan();
    return item === MORE || item === END ? item : [item[0][0], item[1]];
  };
}

/** A wildcard of the pattern, and how far it has got in one container. */
class Wildcard {
  /** Its place in the pattern. */
  readonly at: number;
  readonly isItem: boolean;
  names: Scan<string> | undefined;
  index: number = -1;
  /** An array's length costs several seeks, so it is asked for only once an item gives nothing. */
  length: number | undefined;
  isFruitful: boolean = false;
  /** The lengths of all its arrays so far. */
  total: number = 0;

  constructor(at: number, isItem: boolean) {
    this.at = at;
    this.isItem = isItem;
  }
}

/** Turns the wildcards as the wheels of a counter, and looks up each path that they spell. */
class Selection<V> {
  /** The path of the value last given. */
  readonly path: Step[];
  readonly #reader: JsonReader;
  readonly #form: Form<V>;
  readonly #wildcards: Wildcard[] = [];
  /** The wildcard to turn next; past the last, the path is ready to be looked up. */
  #depth: number = 0;
  #lookup: Task<V | undefined> | undefined;
  #pending: Task<void> | undefined;

  constructor(reader: JsonReader, form: Form<V>, pattern: readonly PatternStep[]) {
    this.#reader = reader;
    this.#form = form;
    this.path = pattern.map((step, at) => {
      if (typeof step !== "symbol") return step;
      this.#wildcards.push(new Wildcard(at, step === EVERY_ITEM));
      return 0;
    });
  }

  next(): V | typeof MORE | typeof END {
    if (this.#pending !== undefined) {
      if (this.#pending() === MORE) return MORE;
      this.#pending = undefined;
      return MORE;
    }
    const wildcards = this.#wildcards;
    if (this.#depth < 0) return END;
    if (this.#depth < wildcards.length) {
      const wildcard = wildcards[this.#depth];
      if (wildcard.isItem) this.#nextItem(wildcard);
      else this.#nextMember(wildcard);
      if (this.#depth < wildcards.length) return MORE;
    }
    let value = (this.#lookup ??= this.#form.at(this.path))();
    if (value === MORE) return MORE;
    this.#lookup = undefined;
    const last = wildcards[wildcards.length - 1];
    if (value === undefined && last?.isItem && last.at === this.path.length - 1) {
      // Either the array has ended, or the reference has left a gap in it.
      if (last.length === undefined) return this.#start(this.#measure(last));
      if (last.index < last.length) value = this.#form.gap;
    }
    this.#depth--;
    if (value === undefined) return MORE;
    for (let i = 0; i < wildcards.length; i++) wildcards[i].isFruitful = true;
    return value;
  }

  #nextItem(wildcard: Wildcard): void {
    const { index, length } = wildcard;
    if (length === undefined && index >= 0 && !wildcard.isFruitful) {
      this.#start(this.#measure(wildcard));
    } else if (length !== undefined && index + 1 >= length) {
      wildcard.index = -1;
      wildcard.length = undefined;
      this.#depth--;
    } else {
      this.path[wildcard.at] = ++wildcard.index;
      wildcard.isFruitful = false;
      this.#depth++;
    }
  }

  #nextMember(wildcard: Wildcard): void {
    const name = wildcard.names ? wildcard.names() : this.#start(this.#list(wildcard));
    if (name === MORE) return;
    if (name === END) wildcard.names = undefined;
    else this.path[wildcard.at] = name;
    this.#depth += name === END ? -1 : 1;
  }

  #start(work: Coroutine<void>): typeof MORE {
    this.#pending = toTask(work);
    return MORE;
  }

  *#measure(wildcard: Wildcard): Coroutine<void> {
    const path = this.path.slice(0, wildcard.at);
    wildcard.length = (yield* this.#reader.arrayLength(path)) ?? 0;
    checkGaps(this.#reader.source, wildcard.total += wildcard.length, path);
  }

  /** Members come in the document's order. Only a stored order needs all the names at once. */
  *#list(wildcard: Wildcard): Coroutine<void> {
    const reader = this.#reader;
    const object = yield* reader.object(this.path.slice(0, wildcard.at));
    if (object !== undefined && !(yield* wait(() => storedOrder(object)))) {
      const { names, readName } = new MemberKeys(reader, object);
      wildcard.names = scanRange(names, readName);
      return;
    }
    const names = (object && (yield* wait(reader.keys(object.steps))) || []).values();
    wildcard.names = () => names.next().value ?? END;
  }
}
