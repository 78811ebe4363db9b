// The part of @std/assert that this project calls, for machines that cannot reach JSR.

import { inspect } from "node:util";
import { equal } from "./equal.ts";

// deno-lint-ignore no-explicit-any
type Class<T> = abstract new (...args: any[]) => T;

export class AssertionError extends Error {
  override name = "AssertionError";
}

function fail(state: string, msg?: string): never {
  throw new AssertionError(msg ? `${msg}: ${state}` : state);
}

function show(value: unknown): string {
  return inspect(value, { depth: 8 });
}

export function assert(expr: unknown, msg: string = ""): asserts expr {
  if (!expr) throw new AssertionError(msg);
}

export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  if (!equal(actual, expected)) fail(`got ${show(actual)}, expected ${show(expected)}`, msg);
}

export function assertNotEquals<T>(actual: T, expected: T, msg?: string): void {
  if (equal(actual, expected)) fail(`expected anything but ${show(actual)}`, msg);
}

export function assertStrictEquals<T>(
  actual: unknown,
  expected: T,
  msg?: string,
): asserts actual is T {
  if (!Object.is(actual, expected)) fail(`${show(actual)} is not ${show(expected)} itself`, msg);
}

export function assertMatch(actual: string, expected: RegExp, msg?: string): void {
  if (!expected.test(actual)) fail(`${show(actual)} does not match ${expected}`, msg);
}

export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  if (!actual.includes(expected)) fail(`${show(actual)} lacks ${show(expected)}`, msg);
}

export function assertInstanceOf<T extends Class<unknown>>(
  actual: unknown,
  expectedType: T,
  msg?: string,
): asserts actual is InstanceType<T> {
  if (!(actual instanceof expectedType)) fail(`${show(actual)} is no ${expectedType.name}`, msg);
}

export function assertThrows(fn: () => unknown, msg?: string): unknown;
export function assertThrows<E extends Error = Error>(
  fn: () => unknown,
  ErrorClass: Class<E>,
  msgIncludes?: string,
  msg?: string,
): E;
export function assertThrows(fn: () => unknown, ...expected: Expectation): unknown {
  try {
    fn();
  } catch (error) {
    return checkError(error, expected);
  }
  fail("expected the function to throw", messageOf(expected));
}

export function assertRejects(fn: () => PromiseLike<unknown>, msg?: string): Promise<unknown>;
export function assertRejects<E extends Error = Error>(
  fn: () => PromiseLike<unknown>,
  ErrorClass: Class<E>,
  msgIncludes?: string,
  msg?: string,
): Promise<E>;
export async function assertRejects(
  fn: () => PromiseLike<unknown>,
  ...expected: Expectation
): Promise<unknown> {
  let promise: PromiseLike<unknown>;
  try {
    promise = fn();
  } catch (error) {
    fail(`expected a rejection, but the function threw ${show(error)}`, messageOf(expected));
  }
  return await promise.then(
    () => fail("expected the function to reject", messageOf(expected)),
    (error) => checkError(error, expected),
  );
}

type Expectation = [classOrMsg?: Class<Error> | string, msgIncludes?: string, msg?: string];

function messageOf([classOrMsg, , msg]: Expectation): string | undefined {
  return typeof classOrMsg === "string" ? classOrMsg : msg;
}

function checkError(error: unknown, [classOrMsg, msgIncludes, msg]: Expectation): unknown {
  if (typeof classOrMsg === "function") {
    assertInstanceOf(error, classOrMsg, msg);
    assertStringIncludes(error.message, msgIncludes ?? "", msg);
  }
  return error;
}
