// What the routes of entries share: the keys that they work on, and the text of an entry.

import { AdvisedError } from "../../../bitstream/error.ts";
import { type Coroutine, wait } from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import {
  Catalog,
  entryText,
  type JsonReader,
  type Listed,
  membersAt,
  resolvePath,
} from "../../../json/internal.ts";
import type { Answer } from "../answer.ts";
import type { Params } from "../params.ts";
import { BadRequest } from "../refusals.ts";

/** The members of the object that `in=` names, if there is one; without `in=`, the stored keys. */
export function* catalogOf(reader: JsonReader, params: Params): Coroutine<Catalog | undefined> {
  const path = params.optional("in");
  if (!path) return new Catalog(reader);
  const resolve = resolvePath(reader, params.text("in", path));
  const steps = yield* wait(() => {
    try {
      return resolve();
    } catch (error) {
      const isMalformed = error instanceof AdvisedError && error.remedy === "pathArray";
      throw isMalformed ? new BadRequest(error.problem) : error;
    }
  });
  const members = yield* wait(membersAt(reader, steps));
  const type = members ? undefined : yield* wait(reader.typeOf(steps));
  if (type === undefined) return members;
  throw new BadRequest(`Cannot use in: it leads to a value of type ${type}, expected an object`);
}

/** Adds an entry to an answer, or returns `false` if there is no room left for it. */
export function addEntry(answer: Answer, key: Key, value: Listed, distance?: number): boolean {
  const isStored = value.type !== "object" && value.type !== "array";
  return answer.add(entryText(key, value, { distance }), isStored ? value.json : undefined);
}
