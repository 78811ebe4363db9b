import { MORE, type Task } from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import {
  isHidden,
  type JsonReader,
  type Listed,
  listedValue,
  lookUp,
} from "../../../json/internal.ts";
import type { Answer } from "../answer.ts";
import type { Call } from "../call.ts";
import { addEntry } from "./catalog.ts";

export function get({ params, work }: Call, reader: JsonReader): Task<Answer | undefined> {
  const key = params.required("key");
  const isText = typeof key === "string";
  let path: Task<Listed | undefined> | undefined;
  return () => {
    // Most requests end with this one read.
    const stored = !path && (reader.plain || !isText) ? storedValue(reader, key) : undefined;
    const found = stored || !isText ? stored : (path ??= lookUp(reader, key))();
    if (found === MORE || found === undefined) return found;
    addEntry(work.answer, key, found);
    return work.answer;
  };
}

/** The value that lists show under this key. */
function storedValue(reader: JsonReader, key: Key): Listed | undefined {
  if (isHidden(key, reader.plain)) return undefined;
  const slot = typeof key === "string"
    ? reader.storedSlot(key)
    : reader.source.store.get(key, key.length);
  return slot && listedValue(slot, reader.plain);
}
