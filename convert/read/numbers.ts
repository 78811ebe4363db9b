import type { TypedValue } from "../../core/types.ts";

/** The value of a number spelled as in JSON, or `undefined` if no stored type has its range. */
export function numberFrom(text: string): TypedValue | undefined {
  const number = Number(text);
  if (/[.eE]/.test(text) || text === "-0") {
    return Number.isFinite(number) ? { type: "float64", value: number } : undefined;
  }
  const value = Number.isSafeInteger(number) ? number : BigInt(text);
  if (value < -(2n ** 63n) || value >= 2n ** 64n) return undefined;
  return { type: value < 0 ? "int" : "uint", value };
}
