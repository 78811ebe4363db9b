// One request, and what its routes share.

import { TriePackError } from "../../bitstream/error.ts";
import { type Coroutine, type Task, wait } from "../../core/internal.ts";
import { Catalog, type JsonReader, membersAt, resolvePath } from "../../json/internal.ts";
import { BadRequest, type Params } from "./params.ts";
import type { Work } from "./work.ts";

export interface Call {
  readonly reader: JsonReader;
  readonly params: Params;
  readonly work: Work;
  readonly maxLimit: number;
}

/** A task that gives the JSON text of an answer, or `undefined` for an absent key. */
export type Route = (call: Call) => Task<string | undefined>;

export function limitOf({ params, maxLimit }: Call, byDefault: number = 100): number {
  return Math.min(params.count("limit", 1) ?? byDefault, maxLimit);
}

/** The members of the object that `in=` names, if there is one; without `in=`, the stored keys. */
export function* catalogOf({ reader, params }: Call): Coroutine<Catalog | undefined> {
  const path = params.optional("in");
  if (!path) return new Catalog(reader);
  const resolve = resolvePath(reader, params.text("in", path));
  const steps = yield* wait(() => {
    try {
      return resolve();
    } catch (error) {
      const isMalformed = error instanceof TriePackError && error.code === "JSON_SYNTAX";
      throw isMalformed ? new BadRequest(error.message.replace(/; an array of.*/, "")) : error;
    }
  });
  const members = yield* wait(membersAt(reader, steps));
  const type = members ? undefined : yield* wait(reader.typeOf(steps));
  if (type === undefined) return members;
  throw new BadRequest(`Cannot use in: it leads to a value of type ${type}, expected an object`);
}

export function listText({ work }: Call, entries: string[], next?: string): string {
  const more = next === undefined ? "" : `,"next":${JSON.stringify(next)}`;
  const stopped = work.hasStoppedEarly ? ',"stoppedEarly":true' : "";
  return `{"entries":[${entries.join(",")}]${more}${stopped}}`;
}
