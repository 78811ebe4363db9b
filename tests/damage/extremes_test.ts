// Sound input of an extreme shape.

import { assertEquals } from "@std/assert";
import { Dict, encode, encodeKeys } from "../../core/mod.ts";
import { RemoteJsonDocument } from "../../edge/mod.ts";
import { decodeJson, decodeJsonText, encodeJson, JsonDocument } from "../../json/mod.ts";
import { SEEDS } from "../../tools/fuzz/inputs/seeds.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { assertFault, repeat } from "./support.ts";

Deno.test("a glob may be 65,536 unclosed brackets, but no longer", () => {
  const key = "[".repeat(65_536);
  const dict = Dict.open(encodeKeys([key]));
  assertEquals([...dict.match(key)], [[key, null]]);
  assertFault(() => dict.match(`${key}[`), "65536", "LIMIT");
});

Deno.test("a glob finds a run in a long prefix that many keys share", () => {
  const dict = Dict.open(encodeJson({ [`z${"a".repeat(200_000)}`]: repeat(0, 20_000) }));
  assertEquals([...dict.match("*y*")], []);
  assertEquals([...dict.match("*z*\\[1999?]")].length, 10);
});

Deno.test("an integer too long to make into a bigint quickly is given only as text", () => {
  const digits = "7".repeat(300_001);
  const file = encode({ "\x01root": 2, "[0]": utf8(digits) });
  assertFault(() => decodeJson(file), "decodeJsonText", "LIMIT");
  assertEquals(decodeJsonText(file), `[${digits}]`);
});

Deno.test("a remote document is read rightly when pages are missing in the middle of a move", async () => {
  const file = SEEDS.dense.largeJson(new Random(1));
  for (const query of ["keys", "get"]) {
    const remote = await RemoteJsonDocument.open(new Blob([file]), { cacheBytes: 0 });
    assertEquals(await remote[query](""), JsonDocument.open(file)[query](""));
  }
});
