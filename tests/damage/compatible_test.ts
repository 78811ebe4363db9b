// Files that our encoders never write, but that another writer or a later version may.

import { assertEquals, assertRejects } from "@std/assert";
import { CRC_BYTES, HEADER_BYTES } from "../../core/classic/layout.ts";
import { Dict, encode, TriePackError } from "../../core/mod.ts";
import { UINT } from "../../core/tags.ts";
import { RemoteDict } from "../../edge/mod.ts";
import { varint } from "../../tools/fuzz/forge/bytes.ts";
import {
  alphabetOf,
  classicFile,
  FIELD_AT,
  sealClassic,
  trieOf,
} from "../../tools/fuzz/forge/classic.ts";
import { denseFile, partsOf } from "../../tools/fuzz/forge/dense.ts";
import { classicDraft } from "../../tools/fuzz/inputs/classic_draft.ts";
import { denseDraft } from "../../tools/fuzz/inputs/dense_draft.ts";
import { checkFile } from "../../tools/fuzz/targets/dict.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { assertFault, assertSound, upTo } from "./support.ts";

/** Enough keys for the classic reader's shortcuts, which are indexed by codes. */
const ENTRIES = upTo(1500).map((i) => String(i * 7)).sort().map((key) => [key, Number(key)]);

const CLASSIC = {
  keys: ENTRIES.length,
  trie: trieOf(ENTRIES.map(([key]) => utf8(key)), () => true),
  values: ENTRIES.map(([, value]) => [UINT, varint(value)]),
};
const DENSE = partsOf(encode(ENTRIES, { format: "dense" }));

Deno.test("classic: a file written field by field has the encoder's bytes", () => {
  assertEquals(classicFile(CLASSIC), encode(ENTRIES));
});

for (
  const [name, choices] of Object.entries({
    "a wider bps": { bps: 5 },
    "the widest bps": { bps: 8 },
    "permuted control codes": { controls: [5, 3, 4, 1, 2, 0] },
    "control codes above the key bytes": { bps: 8, controls: [255, 254, 128, 16, 0, 17] },
    "an unsorted alphabet": { alphabet: new Random(1).shuffle(alphabetOf(CLASSIC.trie)) },
    "bytes in its alphabet that no key has": { alphabet: upTo(249).toReversed() },
  })
) {
  Deno.test(`classic: a file with ${name} reads the same`, () => {
    assertSound(classicFile({ ...CLASSIC, ...choices }), ENTRIES);
  });
}

Deno.test("classic: a trie and values that lie past bit 2^31 read the same", () => {
  const small = classicFile(CLASSIC);
  const highest = 2 ** 29 - 1 - (small.length - HEADER_BYTES - CRC_BYTES);
  for (const gap of [2 ** 28 - 2000, highest]) {
    // The gap follows the alphabet. Nothing touches it, so it takes no memory.
    const file = new Uint8Array(small.length + gap);
    file.set(small);
    file.set(small.subarray(HEADER_BYTES), HEADER_BYTES + gap);
    const view = new DataView(file.buffer);
    for (const at of [FIELD_AT.trieStart, FIELD_AT.trieEnd, FIELD_AT.dataEnd]) {
      view.setUint32(at, view.getUint32(at) + 8 * gap);
    }
    const dict = Dict.open(file, { verify: false });
    assertEquals([...dict.entries({ reverse: true })], ENTRIES.toReversed());
    assertEquals(ENTRIES.map(([key]) => [key, dict.get(key)]), ENTRIES);
    assertEquals(ENTRIES.map(([key]) => dict.at(dict.count({ lt: key }))), ENTRIES);
  }
});

Deno.test("a file with a higher minor version reads the same", () => {
  const files = [classicFile({ ...CLASSIC, minor: 255 }), denseFile({ ...DENSE, minor: 7 })];
  for (const file of files) assertSound(file, ENTRIES);
  assertEquals(files.map((file) => Dict.open(file).info.version), ["1.255", "128.7"]);
});

Deno.test("a file with an unknown flag needs a newer reader", () => {
  const classic = classicFile(CLASSIC);
  classic[6] = 0x80;
  for (const file of [sealClassic(classic), denseFile({ ...DENSE, flags: 3 })]) {
    assertFault(() => Dict.open(file), "unknown flags", "VERSION");
  }
});

Deno.test("dense: an unknown optional section is passed over, wherever it lies", async () => {
  for (const at of upTo(DENSE.sections.length + 1)) {
    for (const [id, length] of [[0, 0], [8, 3], [2 ** 40, 100_000]]) {
      const sections = DENSE.sections.toSpliced(at, 0, [id, new Random(id).bytes(length)]);
      const file = denseFile({ ...DENSE, sections });
      assertSound(file, ENTRIES);
      const { name, bytes } = Dict.open(file).info.sections[at + 1];
      assertEquals([name, bytes], [`optional ${id}`, length]);
      const remote = await RemoteDict.open(new Blob([file]), { cacheBytes: 0 });
      assertEquals(await Array.fromAsync(remote), ENTRIES);
    }
  }
});

Deno.test("dense: an unknown required section needs a newer reader", async () => {
  for (const id of [9, 2 ** 32 + 1]) {
    const file = denseFile({
      ...DENSE,
      sections: [...DENSE.sections, [id, new Uint8Array(70_000)]],
    });
    assertFault(() => Dict.open(file), `unknown section ${id}`, "VERSION");
    const error = await assertRejects(() => RemoteDict.open(new Blob([file])), TriePackError);
    assertEquals(error.code, "VERSION");
  }
});

Deno.test("dense: pages may have any size from 1 KiB to 1 GiB", () => {
  for (const pageShift of [10, 11, 30]) assertSound(denseFile({ ...DENSE, pageShift }), ENTRIES);
});

Deno.test("files in shapes that the encoders never choose are valid, and agree with their keys", () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    for (const file of [classicFile(classicDraft(random, 0)), denseFile(denseDraft(random, 0))]) {
      Dict.open(file).validate();
      assertEquals(checkFile(file, random), "sound");
    }
  }
});
