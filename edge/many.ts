import { misuse } from "../core/internal.ts";

/** What a `getMany` was given, as an array. `name` says what the items are, such as "keys". */
export function listOf<T>(name: string, items: Iterable<T>): T[] {
  // A string and a key's bytes are iterable too, but are never what is meant.
  if (typeof items !== "object" || ArrayBuffer.isView(items) || !items?.[Symbol.iterator]) {
    misuse(name, items, `an array or other iterable of ${name}`);
  }
  return Array.from(items);
}
