/**
 * Replaces each blob in a fresh result with a copy. A blob may be a view of cached bytes: a write
 * to it would change later answers, and keeping it would keep them in memory.
 */
export function detach<T>(result: T): T {
  if (result instanceof Uint8Array) return result.slice() as T;
  if (typeof result !== "object" || result === null) return result;
  for (const name of Object.keys(result) as (keyof T)[]) {
    if (typeof result[name] === "object") result[name] = detach(result[name]);
  }
  return result;
}
