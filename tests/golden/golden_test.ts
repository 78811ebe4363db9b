// A folder for each released format version. Its files must open, whole, in every later release.

import { assertEquals, assertStrictEquals } from "@std/assert";
import { decodeJsonText, Dict } from "../../mod.ts";
import { DICTIONARIES, DOCUMENTS } from "./contents.ts";

const read = (version, name) =>
  Deno.readFileSync(new URL(`${version}/${name}.trp`, import.meta.url));

for (const version of ["1.0", "128.0"]) {
  for (const [name, entries] of Object.entries(DICTIONARIES)) {
    Deno.test(`the golden file ${version}/${name} holds its entries`, () => {
      const dict = Dict.open(read(version, name));
      dict.validate();
      assertEquals([dict.info.version, dict.size], [version, entries.length]);
      const listed = [...dict.rawEntries()];
      for (const [key, expected] of entries) {
        const found = dict.getTyped(key);
        assertEquals([found, listed[dict.indexOf(key)][1]], [expected, expected]);
        if (expected.type !== "blob") assertStrictEquals(found.value, expected.value);
      }
    });
  }

  for (const [name, text] of Object.entries(DOCUMENTS)) {
    Deno.test(`the golden file ${version}/${name} holds its document`, () => {
      assertEquals(decodeJsonText(read(version, name)), text);
    });
  }
}
