import type { Format } from "../../core/types.ts";

export const FORMATS: Format[] = ["classic", "dense"];

/** One result for each format, measured one after the other. */
export async function perFormat<T>(measure: (format: Format) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const format of FORMATS) results.push(await measure(format));
  return results;
}
