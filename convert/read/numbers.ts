import type { TypedValue } from "../../core/mod.ts";

/** The value of a number spelled as in JSON, or `undefined` if no stored type has its range. */
export function numberFrom(text: string): TypedValue | undefined {
  const number = Number(text);
  if (/[.eE]/.test(text) || text === "-0") {
    const isLost = number === 0 ? /^[^eE]*[1-9]/.test(text) : !Number.isFinite(number);
    return isLost ? undefined : { type: "float64", value: number };
  }
  if (Number.isSafeInteger(number)) return { type: number < 0 ? "int" : "uint", value: number };
  if (!(Math.abs(number) <= 2 ** 64)) return undefined;
  const value = BigInt(text);
  if (value < -(2n ** 63n) || value >= 2n ** 64n) return undefined;
  return { type: value < 0 ? "int" : "uint", value };
}
