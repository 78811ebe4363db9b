import {
  type Coroutine,
  type Cursor,
  END,
  MORE,
  type Task,
  toTask,
  wait,
} from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import { type Catalog, hasNames, type JsonReader, membersAt } from "../../../json/internal.ts";
import type { Answer } from "../answer.ts";
import { type Call, limitOf } from "../call.ts";
import { addEntry, catalogOf } from "./catalog.ts";
import { asNext, keyAfter, tokenOf } from "./paging.ts";

/** A page of the entries under a prefix. */
export function search(call: Call, reader: JsonReader): Task<Answer | undefined> {
  const { params, work } = call;
  const { answer } = work;
  const limit = limitOf(call);
  const prefix = params.optional("prefix");
  const after = params.optional("after");
  let last: Key | undefined;

  function* page(): Coroutine<Answer | undefined> {
    let catalog = yield* catalogOf(reader, params);
    if (catalog === undefined) return undefined;
    // The choice does not depend on `after`, so every page of one search lists the same keys.
    if (catalog.isStored && hasNames(reader) && (yield* isEmpty(catalog, prefix))) {
      catalog = (yield* wait(membersAt(reader, [])))!;
    }
    const { store } = reader.source;
    const gt = after ? yield* keyAfter(store, catalog, after) : undefined;
    const read = catalog.entryReader();
    /** Adds the entry, or gives `false` if it has to wait for the next page. */
    const add = (cursor: Cursor): boolean | typeof MORE => {
      if (answer.length === limit || answer.length > 0 && work.isLow) return false;
      const entry = read(cursor);
      if (entry === MORE) return MORE;
      if (!addEntry(answer, entry.key, entry)) return false;
      last = entry.key;
      return true;
    };
    const scan = catalog.scan(add, { prefix, gt });
    const outcome = yield* wait(() => {
      const added = scan();
      return added === true ? MORE : added;
    });
    if (outcome === END) return answer.asList("entries");
    answer.hasStoppedEarly = answer.length < limit;
    return answer.asList("entries", asNext(last!) ?? (yield* tokenOf(store, catalog, last!)));
  }

  // A page with no `next` would pass for the last one.
  return work.orPartial(toTask(page()), () => {
    const next = last === undefined ? undefined : asNext(last);
    return next === undefined ? undefined : answer.asList("entries", next);
  });
}

function* isEmpty(catalog: Catalog, prefix: Key | undefined): Coroutine<boolean> {
  return (yield* wait(catalog.scan(() => true, { prefix }))) === END;
}
