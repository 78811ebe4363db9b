import { assertEquals } from "@std/assert";
import { encodeRadix, encodeTraksht2, encodeTreezip } from "../../codecs/mod.ts";
import { utf8 } from "../support/bytes.ts";

Deno.test("a longer input takes the sizes that other implementations give it", () => {
  const data = utf8("The quick brown fox jumps over the lazy dog\n".repeat(100));
  assertEquals(encodeTreezip(data).length, 7260);
  assertEquals(encodeTreezip(data, { historyBits: 16 }).length, 270);
  assertEquals(encodeRadix(data).length, 878);
  assertEquals(encodeTraksht2(data).length, 9976);
});
