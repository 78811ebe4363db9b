import { MORE, type Task } from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import {
  entryText,
  isHidden,
  type JsonReader,
  type Listed,
  listedValue,
  lookUp,
} from "../../../json/internal.ts";
import type { Call } from "../call.ts";

export function get({ reader, params }: Call): Task<string | undefined> {
  const key = params.required("key");
  const isText = typeof key === "string";
  let path: Task<Listed | undefined> | undefined;
  return () => {
    // Most requests end with this one read.
    const stored = !path && (reader.plain || !isText) ? storedValue(reader, key) : undefined;
    if (stored || !isText) return stored && entryText(key, stored);
    const found = (path ??= lookUp(reader, key))();
    return found === MORE ? MORE : found && entryText(key, found);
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
