// The query of a URL. `URLSearchParams` would cost more than the lookup, and would turn bytes that
// are not UTF-8 into U+FFFD, and so into another key.

import { decodeUtf8, orderBytes } from "../../core/internal.ts";
import type { Key } from "../../core/mod.ts";
import { BadRequest } from "./refusals.ts";

const MAX_QUERY_LENGTH = 4096;

export class Params {
  readonly #query: string;

  /** `query` is what follows the `?`. */
  constructor(query: string) {
    if (query.length > MAX_QUERY_LENGTH) {
      throw new BadRequest(
        `Cannot use the query: it has ${query.length} characters, and the limit is ` +
          MAX_QUERY_LENGTH,
      );
    }
    this.#query = query;
  }

  /** The first value of a parameter: text, or bytes if it is not UTF-8. */
  optional(name: string): Key | undefined {
    const start = this.#find(name, 0);
    return start < 0 ? undefined : this.#valueAt(start);
  }

  /** Every value of a parameter that may repeat, but for those left blank. */
  texts(name: string): string[] {
    const texts: string[] = [];
    for (let start = 0; (start = this.#find(name, start)) >= 0; start = this.#endOf(start) + 1) {
      texts.push(this.text(name, this.#valueAt(start)));
    }
    return texts.filter((text) => text !== "");
  }

  /** The parameters that have none of these names. */
  others(names: readonly string[]): [name: string, value: string][] {
    return this.#query.split("&").flatMap((parameter): [string, string][] => {
      const [name] = parameter.split("=", 1);
      if (parameter === "" || names.includes(name)) return [];
      return [[looseText(name), looseText(parameter.slice(name.length + 1))]];
    });
  }

  required(name: string): Key {
    const value = this.optional(name);
    if (value === undefined) throw new BadRequest(`Cannot answer: the query has no ${name}=`);
    return value;
  }

  /** A value that must be text. */
  text(name: string, value: Key = this.required(name)): string {
    if (typeof value === "string") return value;
    throw new BadRequest(`Cannot use ${name}: it is not UTF-8`);
  }

  /** A switch. One left blank or absent is off. */
  flag(name: string): boolean {
    const value = this.optional(name);
    if (value === "1" || value === "true" || value === "on") return true;
    if (!value || value === "0" || value === "false") return false;
    throw new BadRequest(`Cannot use ${name}: expected 1 or 0`);
  }

  /** A whole number from `least` up. One left blank, as by a form, counts as absent. */
  count(name: string, least: number): number | undefined {
    const value = this.optional(name);
    if (!value) return undefined;
    if (typeof value === "string" && /^\d+$/.test(value) && +value >= least) {
      return Math.min(+value, Number.MAX_SAFE_INTEGER);
    }
    throw new BadRequest(`Cannot use ${name}: expected a whole number from ${least} up`);
  }

  /** Where the value of the next parameter of this name starts, or -1. One starts at `from`. */
  #find(name: string, from: number): number {
    const query = this.#query;
    for (let start = from, end; start < query.length; start = end + 1) {
      end = this.#endOf(start);
      if (!query.startsWith(name, start)) continue;
      const equals = start + name.length;
      if (equals === end) return end;
      if (query[equals] === "=") return equals + 1;
    }
    return -1;
  }

  #endOf(start: number): number {
    const end = this.#query.indexOf("&", start);
    return end < 0 ? this.#query.length : end;
  }

  #valueAt(start: number): Key {
    return unescape(this.#query.slice(start, this.#endOf(start)));
  }
}

/** For a message, where bytes that are not UTF-8 may stay as they were sent. */
function looseText(escaped: string): string {
  const text = unescape(escaped);
  return typeof text === "string" ? text : escaped;
}

function unescape(value: string): Key {
  if (value.includes("+")) value = value.replaceAll("+", " ");
  if (!value.includes("%")) return value;
  try {
    return decodeURIComponent(value);
  } catch {
    // As in a browser, a `%` that starts no escape stands for itself.
    const bytes = Uint8Array.from(
      value.split(/%([\da-f]{2})/i)
        .flatMap((part, i) => i % 2 ? [parseInt(part, 16)] : [...orderBytes(part)]),
    );
    return decodeUtf8(bytes, 0, bytes.length) ?? bytes;
  }
}
