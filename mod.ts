/**
 * TriePack: an immutable, compressed dictionary that is queried in place. It maps keys to typed
 * values, and holds JSON documents as paths.
 *
 * @example
 * ```ts
 * import { Dict, encode } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = encode({ Leeds: 536_280, York: 141_685 }, { format: "dense" });
 * assertEquals(Dict.open(bytes).get("Leeds"), 536_280);
 * ```
 *
 * @module
 */

export * from "./bitstream/mod.ts";
export * from "./core/mod.ts";
export * from "./json/mod.ts";
