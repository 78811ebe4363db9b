import { crc32 as zlibCrc32 } from "node:zlib";
import { assertEquals } from "@std/assert";
import { crc32 } from "../../bitstream/mod.ts";
import { Random } from "../support/random.ts";

Deno.test("crc32 agrees with zlib on views of any length, whole or in two parts", () => {
  const random = new Random(3);
  for (const length of [...Array(200).keys(), 1023, 1024, 1031, 5000]) {
    const bytes = random.bytes(length + 3).subarray(3);
    const cut = random.below(length + 1);
    assertEquals(crc32(bytes), zlibCrc32(bytes));
    assertEquals(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut))), zlibCrc32(bytes));
  }
});
