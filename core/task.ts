// Queries are written once, as tasks, and driven either here or by the remote reader.

/** What a task returns when it has done some work and has more to do. */
export const MORE: unique symbol = Symbol();

/** What a scan returns when it has no more items. */
export const END: unique symbol = Symbol();

/**
 * A query in progress, called until it returns something other than `MORE`.
 *
 * One call reads little, so that a driver can release pages and count work between calls. A call
 * may throw `MissingBytes` and is then repeated, so it must record no progress before the read
 * that earns it, and after a `next`, `previous` or `skip` must note the move before it reads again.
 */
export type Task<T> = () => T | typeof MORE;

/** A task with many results: each is the next item, until `END`. */
export type Scan<T> = Task<T | typeof END>;

/** Drives a task over a file that is wholly in memory. */
export function run<T>(task: Task<T>): T {
  for (;;) {
    const result = task();
    if (result !== MORE) return result;
  }
}

/** Drives a scan over a file that is wholly in memory, an item at a time. */
export function* iterate<T>(scan: Scan<T>): Generator<T, undefined, undefined> {
  for (let item = scan(); item !== END; item = scan()) {
    if (item !== MORE) yield item;
  }
}

/** A task or scan that can be made only from another task's result. */
export function andThen<First, T>(first: Task<First>, next: (result: First) => Task<T>): Task<T> {
  let second: Task<T> | undefined;
  return () => {
    if (second) return second();
    const result = first();
    return result === MORE ? MORE : (second = next(result))();
  };
}
