import { assertThrows } from "@std/assert";
import { decodeRadix, encodeTcv3 } from "../../codecs/mod.ts";
import { BitReader, Dict, encode, encodeJson, JsonDocument } from "../../mod.ts";

Deno.test("an error shows a bigint as one, since the same number would have been right", () => {
  const misuses = [
    () => new BitReader(new Uint8Array(1)).seek(5n),
    () => Dict.open(encode({ a: 1 })).fuzzy("a", { limit: 5n }),
    () => JsonDocument.open(encodeJson([1])).get([5n]),
    () => decodeRadix(new Uint8Array(0), { maxBytes: 5n }),
    () => encodeTcv3([{ label: new Uint8Array(0), trits: [5n] }]),
  ];
  for (const misuse of misuses) assertThrows(misuse, Error, " 5n, expected");
});
