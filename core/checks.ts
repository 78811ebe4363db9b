// Checks for the public edge. They build a message only when they fail.

/** Names what a caller passed, without quoting text that could be long or private. */
export function describe(value: unknown): string {
  const type = typeof value;
  if (type === "string" || type === "function") return `a ${type}`;
  if (type === "bigint") return `${value}n`;
  if (type !== "object" || value === null) return String(value);
  return `an instance of ${value!.constructor?.name ?? "Object"}`;
}

/** Refuses an argument. */
export function misuse(
  name: string,
  value: unknown,
  expected: string,
  Kind: ErrorConstructor = TypeError,
): never {
  throw new Kind(`Cannot use ${name}: got ${describe(value)}, expected ${expected}`);
}

/** A count given as an option: a whole number from 0 up, or `Infinity`. */
export function checkCount(name: string, value: unknown): number {
  if (typeof value !== "number") misuse(name, value, "a number");
  const isCount = value >= 0 && Math.floor(value) === value;
  return isCount ? value : misuse(name, value, "a whole number from 0 up", RangeError);
}

export function checkText(name: string, value: unknown): string {
  return typeof value === "string" ? value : misuse(name, value, "a string");
}

export function notAKey(value: unknown): never {
  misuse("key", value, "a string or Uint8Array");
}

/** Refuses, say, a bare prefix in place of `{ prefix }`, which would silently select everything. */
export function checkOptions<T extends object>(name: string, value: T): T {
  const isRecord = typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
  return isRecord ? value : misuse(name, value, "an object");
}
