// Files whose checksums are right, and whose suggestions are not.

import { assertEquals, assertThrows } from "@std/assert";
import { Dict } from "../../core/mod.ts";
import { encodeSuggestions, Suggester, TriePackError } from "../../suggest/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { withEntries, withSection } from "./support.ts";

const FILE = encodeSuggestions([
  { text: "a b", weight: 3 },
  { text: "b", weight: 2 },
  { text: "b", weight: 1, data: "é".repeat(200) },
  ...Array.from({ length: 40 }, (_, i) => ({ text: `é${i}` })),
]);
const [DATA, SECOND_B, LINK] = ["\0\x001", "b\x002", "b\x003"];

function assertFault(file, message, code = "CORRUPT") {
  Dict.open(file).validate();
  const error = assertThrows(() => Suggester.open(file).validate(), TriePackError, message);
  assertEquals(error.code, code);
}

Deno.test("the file that is damaged here is valid as it is", () => {
  Suggester.open(withEntries(withSection(FILE, () => {}), {})).validate();
  assertEquals(Dict.open(FILE).get(LINK), "w0:1");
});

Deno.test("a later layout or folding needs a newer reader", () => {
  assertFault(withSection(FILE, (bytes) => bytes.with(0, 2)), "have layout 2", "VERSION");
  assertFault(withSection(FILE, (bytes) => bytes.with(1, 3)), "unknown folding 3", "VERSION");
});

Deno.test("validate finds each fault in the section", () => {
  for (
    const [edit, message] of [
      [(bytes) => bytes.subarray(0, 15), "is shorter than its header"],
      [(bytes) => bytes.subarray(0, -1), "bytes, expected"],
      [(bytes) => bytes.with(2, 1), "has a fan-out of 1"],
      [(bytes) => bytes.with(3, 5), "has ranks of 5 bytes"],
      [(bytes) => bytes.with(7, 42), "counts 42 items, but there are 43"],
      [(bytes) => bytes.with(6, 1), "counts more items than it has room for"],
      [(bytes) => bytes.with(17, 0xff), "has a fold table that is not UTF-8"],
      [(bytes) => bytes.with(-1, 0), "has ranks that are not those of the items"],
    ]
  ) assertFault(withSection(FILE, edit), message);
});

Deno.test("validate finds each fault in an entry", () => {
  for (
    const [changes, message] of [
      [{ [DATA]: "{" }, "entry 0 of its suggestions has data that is not JSON"],
      [{ [DATA]: 1 }, "has data that is no string"],
      [{ [DATA]: undefined, "\0\x002": "1" }, "does not have the key of a data entry"],
      [{ [LINK]: undefined, "b\x004": "w0:1" }, "has the wrong number after its term"],
      [{ [LINK]: "x0:1" }, "has a string that is no link"],
      [{ [LINK]: "w0:" }, "has a string that is no link"],
      [{ [LINK]: "w0:0" }, "links to no item"],
      [{ [LINK]: "w0:4" }, "links to no item"],
      [{ [LINK]: "w1:1" }, "does not have the rank of its item"],
      [{ [LINK]: "a0:1" }, "is out of order within its term"],
      [{ b: 0.5 }, "is out of order within its term"],
      [{ b: NaN }, "has no finite weight"],
      [{ b: true }, "has no finite weight"],
      [{ b: utf8("0x2\0\0") }, "has no finite weight"],
      [{ b: utf8("2") }, "has a record that is cut off"],
      [{ b: utf8("2\0\x01\0") }, "has a record that is cut off"],
      [{ b: utf8("2\0\x01\x01\x01\0") }, "has an edit that is out of range"],
      [{ b: utf8("2\0\x01\0\x01\x01c") }, "has a text that does not fold to its term"],
      [{ b: Uint8Array.of(0x32, 0, 1, 0, 0, 1, 0xff) }, "has text that is not UTF-8"],
      [{ b: utf8("2\0\0nul") }, "has data that is not JSON"],
      [{ b: utf8("2\0\0[1]\0") }, "has aliases that are no array of strings"],
      [{ b: utf8("2\0\0#5\0") }, "is referred to, but is no data entry"],
      [{ [SECOND_B]: utf8("1\0\0#1") }, "refers to no data entry"],
      [{ [SECOND_B]: utf8("1\0\0#") }, "has a data reference that is no number"],
      [{ e9: 0.5 }, "has ranks that are not those of the items"],
    ]
  ) assertFault(withEntries(FILE, changes), message);
});
