// One request, and what its routes share.

import type { Task } from "../../core/internal.ts";
import type { Answer } from "./answer.ts";
import type { Params } from "./params.ts";
import type { Work } from "./work.ts";

export interface Call {
  readonly params: Params;
  readonly work: Work;
  readonly maxLimit: number;
}

/** A task that fills `work.answer` and gives it, or gives `undefined` for an absent key. */
export type Route = (call: Call) => Task<Answer | undefined>;

/** The routes of one kind of file. */
export interface Routes {
  readonly byPath: ReadonlyMap<string, Route>;
  /** For a request that finds none of them. */
  readonly summary: string;
}

/** How many entries the client wants. */
export function askedLimit(params: Params, byDefault: number = 100): number {
  return params.count("limit", 1) ?? byDefault;
}

/** How many entries the client may have. */
export function limitOf({ params, maxLimit }: Call, byDefault?: number): number {
  return Math.min(askedLimit(params, byDefault), maxLimit);
}

/** A route whose answer is always this. */
export function fixedRoute(value: unknown): Route {
  return ({ work }) => () => work.answer.only(JSON.stringify(value));
}
