import {
  type Coroutine,
  MAX_DISTANCE,
  MORE,
  type Task,
  toTask,
  wait,
} from "../../../core/internal.ts";
import { type Catalog, hasNames, type JsonReader, membersAt } from "../../../json/internal.ts";
import type { Answer } from "../answer.ts";
import { type Call, limitOf } from "../call.ts";
import { BadRequest } from "../refusals.ts";
import { addEntry, catalogOf } from "./catalog.ts";

/** The entries nearest a query. Nearer ones are found first, so any number of them is an answer. */
export function fuzzy(call: Call, reader: JsonReader): Task<Answer | undefined> {
  const { params, work } = call;
  const { answer } = work;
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

  /** Adds each match as it is found, until there is no other, or no room for it. */
  const addMatches = (catalog: Catalog): Task<void> => {
    const search = catalog.fuzzy(query, options, catalog.valueReader());
    return () => {
      const isDone = search() !== MORE;
      while (answer.length < search.matches.length) {
        const { key, value, distance } = search.matches[answer.length];
        answer.hasStoppedEarly = !addEntry(answer, key, value, distance);
        if (answer.hasStoppedEarly) return;
      }
      return isDone ? undefined : MORE;
    };
  };

  function* nearest(): Coroutine<Answer | undefined> {
    const catalog = yield* catalogOf(reader, params);
    if (catalog === undefined) return undefined;
    yield* wait(addMatches(catalog));
    if (answer.length === 0 && catalog.isStored && hasNames(reader)) {
      yield* wait(addMatches((yield* wait(membersAt(reader, [])))!));
    }
    return answer.asList("entries");
  }

  return work.orPartial(toTask(nearest()), () => answer.asList("entries"));
}
