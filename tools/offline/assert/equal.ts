// The equality of @std/assert. Node's isDeepStrictEqual cannot stand in for it: that tells 0 from
// -0 and a plain object from one with no prototype, and it does not look at getters.

type Members = Record<PropertyKey, unknown>;

export function equal(a: unknown, b: unknown, visiting: Map<object, object> = new Map()): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || prototypeOf(a) !== prototypeOf(b)) return false;
  if (visiting.get(a) === b) return true;
  visiting.set(a, b);
  const same = (x: unknown, y: unknown): boolean => equal(x, y, visiting);

  if (a instanceof Date) return same(+a, +b);
  if (a instanceof RegExp || a instanceof URL || a instanceof URLSearchParams) {
    return `${a}` === `${b}`;
  }
  if (a instanceof ArrayBuffer) return same(new Uint8Array(a), new Uint8Array(b as ArrayBuffer));
  if (ArrayBuffer.isView(a) && !(a instanceof DataView)) {
    const [left, right] = [a as Uint8Array, b as Uint8Array];
    return left.length === right.length && left.every((item, i) => same(item, right[i]));
  }
  if (a instanceof Map || a instanceof Set) {
    const other = b as Map<unknown, unknown>;
    return a.size === other.size && [...a.entries()].every(([key, value]) => {
      if (isObject(key)) return other.entries().some((entry) => same(entry, [key, value]));
      return other.has(key) && (a instanceof Set || same(value, other.get(key)));
    });
  }
  return [...new Set([...keysOf(a), ...keysOf(b)])].every((key) =>
    key in a && key in b && same((a as Members)[key], (b as Members)[key])
  );
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function prototypeOf(value: object): object {
  return Object.getPrototypeOf(value) ?? Object.prototype;
}

/** The enumerable keys of plain data; of a class instance, every key, inherited ones included. */
function keysOf(value: object): PropertyKey[] {
  const parent = prototypeOf(value);
  if (parent === Object.prototype || parent === Array.prototype) {
    return Reflect.ownKeys({ ...value });
  }
  const keys: PropertyKey[] = [];
  for (let owner = value; owner !== Object.prototype; owner = prototypeOf(owner)) {
    keys.push(...Reflect.ownKeys(owner));
  }
  return keys;
}
