// The parts of the inspector that need no browser.

import { assert, assertEquals } from "@std/assert";
import { MAX_TRACK, rescale } from "../../inspector/page/scale.ts";
import { readEscapes, show } from "../../inspector/escaped_text.ts";
import { size } from "../../inspector/numbers.ts";
import { Outline } from "../../inspector/worker/outline.ts";
import { Random } from "../support/random.ts";

Deno.test("an outline's rows are those of a walk through what is expanded", () => {
  const random = new Random(1);
  const childrenOf = (steps) => steps.length > 4 ? undefined : steps.length % 2 ? 3 : ["a", "b"];
  const outline = new Outline();
  let expanded: string[] = [];
  for (let round = 0; round < 2000; round++) {
    const rows = [];
    const walk = (steps, position, siblings, parent) => {
      const isExpanded = expanded.includes(`${steps}`);
      const row = rows.push({ steps, position, siblings, parent, isExpanded }) - 1;
      const children = steps.length % 2 ? [0, 1, 2] : ["a", "b"];
      if (isExpanded) {
        children.forEach((step, i) => walk([...steps, step], i, children.length, row));
      }
    };
    walk([], 0, 1, -1);
    assertEquals(Array.from({ length: outline.rows }, (_, row) => outline.find(row)), rows);

    const row = random.below(rows.length);
    const { steps, isExpanded } = rows[row];
    if (isExpanded && random.chance(0.7)) continue;
    outline.toggle(row, childrenOf);
    if (isExpanded) expanded = expanded.filter((path) => !path.startsWith(`${steps}`));
    else if (childrenOf(steps)) expanded.push(`${steps}`);
  }
});

Deno.test("what cannot be seen is shown as a mark, apart from the text", () => {
  assertEquals(show("a\nb\\n"), ["a", "\\n", "b\\n"]);
  assertEquals(show("\0\u202e\ud800"), ["", "\\x00", "", "\\u{202e}", "", "\\u{d800}", ""]);
  assertEquals(show("👩‍🚀a\u200d"), ["👩‍🚀a", "\\u{200d}", ""]);
  assertEquals(show(Uint8Array.of(0xc3, 0xa9, 0xc3)), ["é", "\\xc3", ""]);
  assertEquals(show("a😀", 2), ["a", "…", ""]);
});

Deno.test("typing a key as it is shown gives its bytes", () => {
  const random = new Random(2);
  for (let round = 0; round < 2000; round++) {
    const key = random.bytes(random.below(12)).filter((byte) => byte !== 0x5c);
    assertEquals(readEscapes(show(key).join("")), key);
  }
});

Deno.test("a short track reaches every part of a long list, in order", () => {
  const content = 3e10;
  let last = -1;
  for (let top = 0; top <= MAX_TRACK; top += 1000) {
    const offset = rescale(top, MAX_TRACK, content);
    assert(offset > last);
    assertEquals(Math.round(rescale(last = offset, content, MAX_TRACK)), top);
  }
  assertEquals([rescale(0, MAX_TRACK, content), last], [0, content]);
});

Deno.test("a size has three digits, and rounds into the next unit", () => {
  const sizes = [1, 999, 1000, 45_054, 999_999, 4e12].map(size);
  assertEquals(sizes, ["1 byte", "999 bytes", "1 KB", "45.1 KB", "1 MB", "4000 GB"]);
});
