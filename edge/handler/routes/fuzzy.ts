import {
  type Coroutine,
  type FuzzySearch,
  MAX_DISTANCE,
  MORE,
  type Task,
  toTask,
  wait,
} from "../../../core/internal.ts";
import type { FuzzyMatch } from "../../../core/mod.ts";
import {
  type Catalog,
  entryText,
  hasNames,
  type Listed,
  membersAt,
} from "../../../json/internal.ts";
import { type Call, catalogOf, limitOf, listText } from "../call.ts";
import { BadRequest } from "../params.ts";

/** The entries nearest a query. Nearer ones are found first, so any number of them is an answer. */
export function fuzzy(call: Call): Task<string | undefined> {
  const { reader, params, work } = call;
  const query = params.text("q");
  const options = {
    distance: params.count("distance", 0),
    limit: limitOf(call),
    prefix: params.flag("prefix"),
    ignoreCase: params.flag("ignoreCase"),
    transpositions: params.flag("transpositions"),
  };
  if ((options.distance ?? 0) > MAX_DISTANCE) {
    throw new BadRequest(`Cannot use distance: the limit is ${MAX_DISTANCE}`);
  }
  let search: FuzzySearch<Listed> | undefined;

  const start = (catalog: Catalog): Task<FuzzyMatch<Listed>[]> => {
    const read = catalog.valueReader();
    const step = search = catalog.fuzzy(query, options, (cursor) => {
      if (work.isFull) work.hasStoppedEarly = true;
      const value = work.isFull ? MORE : read(cursor);
      if (value !== MORE) work.add(value.json);
      return value;
    });
    return () => work.hasStoppedEarly ? step.found() : step();
  };
  const textOf = (matches: FuzzyMatch<Listed>[]): string =>
    listText(call, matches.map(({ key, value, distance }) => entryText(key, value, { distance })));

  function* nearest(): Coroutine<string | undefined> {
    const catalog = yield* catalogOf(call);
    if (catalog === undefined) return undefined;
    const matches = yield* wait(start(catalog));
    if (matches.length > 0 || !catalog.isStored || !hasNames(reader)) return textOf(matches);
    return textOf(yield* wait(start((yield* wait(membersAt(reader, [])))!)));
  }

  return work.orPartial(toTask(nearest()), () => textOf(search?.found() ?? []));
}
