// Checks for the public edge. They build a message only when they fail.

/** Names what a caller passed, without quoting text that could be long or private. */
export function describe(value: unknown): string {
  if (typeof value === "string") return "a string";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return `an instance of ${value.constructor?.name ?? "Object"}`;
}

/** A count given as an option: a whole number from 0 up, or `Infinity`. */
export function checkCount(name: string, value: unknown): number {
  if (typeof value !== "number") {
    throw new TypeError(`Cannot use ${name}: got ${describe(value)}, expected a number`);
  }
  if (!(value >= 0) || Math.floor(value) !== value) {
    throw new RangeError(`Cannot use ${name}: got ${value}, expected a whole number from 0 up`);
  }
  return value;
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError(`Cannot use ${name}: got ${describe(value)}, expected a string`);
}

/** The error for a key that is neither text nor bytes. */
export function notAKey(value: unknown): TypeError {
  return new TypeError(`Cannot use key: got ${describe(value)}, expected a string or Uint8Array`);
}

/** Refuses, say, a bare prefix in place of `{ prefix }`, which would silently select everything. */
export function checkOptions<T extends object>(name: string, value: T): T {
  if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) return value;
  throw new TypeError(`Cannot use ${name}: got ${describe(value)}, expected an object`);
}
