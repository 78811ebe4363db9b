// The parts of the inspector that need no browser.

import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { causeOf } from "../../cli/errors.ts";
import { notice, option } from "../../convert/notice.ts";
import { ByteList } from "../../core/internal_write.ts";
import { MAX_TRACK, rescale } from "../../inspector/page/list/scale.ts";
import { readEscapes, show } from "../../inspector/escaped_text.ts";
import { size } from "../../inspector/numbers.ts";
import { Outline } from "../../inspector/worker/keys/outline.ts";
import { sortedBy } from "../../inspector/page/grid/order.ts";
import { changed } from "../../inspector/settings.ts";
import { messageOf } from "../../inspector/worker/faults.ts";
import { keyAmong } from "../../inspector/worker/keys/long_keys.ts";
import { lengthOf, rankIn, without } from "../../inspector/worker/keys/spans.ts";
import { Survey } from "../../inspector/worker/load/survey.ts";
import { conditionsOf } from "../../inspector/worker/table/filters.ts";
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

Deno.test("a span less others has just the ranks that none of them has", () => {
  const random = new Random(4);
  const spanOf = (from) => ({ from, to: from + random.below(12) });
  for (let round = 0; round < 500; round++) {
    const [span, ...cuts] = Array.from({ length: 4 }, () => spanOf(random.below(20)));
    const left = without(span, cuts);
    const expected = Array.from({ length: span.to - span.from }, (_, i) => span.from + i)
      .filter((rank) => !cuts.some(({ from, to }) => from <= rank && rank < to));
    assertEquals(Array.from({ length: lengthOf(left) }, (_, i) => rankIn(left, i)), expected);
  }
});

Deno.test("a long key is cut before its difference, and never within a character", () => {
  const random = new Random(5);
  const pieces = ["a", "b", ".", "é", "e\u0301", "😀", "👩‍🚀", "语"];
  const utf8 = (text) => new TextEncoder().encode(text);
  for (let round = 0; round < 500; round++) {
    const start = random.text(10 + random.below(20), pieces);
    const [key, other] = ["x", "y"].map((mark) => start + mark + random.text(5, pieces));
    const { shared = [], key: [rest] } = keyAmong(key, [other]);
    assertEquals(shared.join("") + rest.join(""), key);
    assert(/^(?!\p{M}).{0,16}x/u.test(rest.join("")), key);
    const ofBytes = keyAmong(utf8(key), [utf8(other)]);
    assertEquals([ofBytes.shared.join(""), ofBytes.key[0][0][0]], [start, "x"]);
  }
  const vast = keyAmong(`${"a.".repeat(5000)}x`, [`${"a.".repeat(5000)}y`]);
  assertEquals([vast.shared[1], vast.key], ["…", [["x"]]]);
});

Deno.test("a filter is a list of conditions, or a value with the operator that suits its column", () => {
  for (
    const [type, typed, ...expected] of [
      ["string", " new york ", "c *= new york"],
      ["string", "a=b", "c *= a=b"],
      ["string", ".com", "c *= .com"],
      ["string", "=New York =St. Louis", "c = New York", "c = St. Louis"],
      ["string", '="a =b" != ""', 'c = "a =b"', 'c != ""'],
      ["number", "12", "c = 12"],
      ["number", ".5", "c = .5"],
      ["number", ">= 10 <20", "c >= 10", "c < 20"],
      ["number", ">=10 <", "c >= 10"],
      ["number", "!"],
      ["array", "red", "c ~= red"],
      ["object", ".lat>50 .lon<0", "c.lat > 50", "c.lon < 0"],
      ["object", ".la"],
      ["mixed", "7", "c = 7"],
      ["mixed", "seven", "c *= seven"],
    ]
  ) {
    const conditions = conditionsOf({ name: "c", type }, typed);
    assertEquals(conditions.map((parts) => parts.join(" ")), expected, typed);
  }
});

Deno.test("a title sorts up, then down, then not at all, alone or after the others", () => {
  let order = [];
  const press = (column, isAdded = false) =>
    (order = sortedBy(order, column, isAdded))
      .map(({ column, isReversed }) => isReversed ? `-${column}` : column).join();
  assertEquals([press("a"), press("a"), press("a")], ["a", "-a", ""]);
  assertEquals([press("a"), press("b", true), press("a", true)], ["a", "a,b", "-a,b"]);
  assertEquals([press("a", true), press("c")], ["b", "c"]);
});

Deno.test("a survey says why each column cannot be the key", () => {
  const survey = new Survey();
  survey.add(["id", "name", "note", "size", "code"], [1, "a", "x", 1.5, 1]);
  survey.add(["id", "name", "size", "code", "late"], [2n ** 60n, "a", 2, "b", 1]);
  assertEquals(survey.columns.map(({ flaw }) => flaw), [
    undefined,
    "repeats",
    "has gaps",
    "not text or integers",
    "mixed types",
    "has gaps",
  ]);
});

Deno.test("options that are advised together make one button", () => {
  const advice = notice`use ${option("kind", "csv")} ${option("key", 2)}, or ${option("value")}`;
  assertEquals(messageOf(advice), [
    "use ",
    { label: "read as csv, key column 2", settings: { kind: "csv", key: "2" }, asks: undefined },
    ", or ",
    { label: "value column", settings: {}, asks: "value" },
  ]);
});

Deno.test("input that is too large for memory gets the advice that suits the page", () => {
  const error = assertThrows(() => new ByteList().reserve(2 ** 31));
  assertMatch(messageOf(error).join(""), /over 2 GiB; [^-]* use the trp command$/);
  assertMatch(causeOf(error), /over 2 GiB; --format dense /);
});

Deno.test("a change of settings drops those that it outdates, and no others", () => {
  const settings = { key: "name", indexes: [["a"]], text: ["zip"], trim: true };
  const after = (changes) => JSON.parse(JSON.stringify(changed(settings, changes)));
  assertEquals(after({ header: false }), { trim: true, header: false });
  assertEquals(after({ text: ["tel"] }), { ...settings, text: ["zip", "tel"] });
  assertEquals([after({ shape: "dictionary" }).key, after({ shape: "table" }).key], [
    "name",
    undefined,
  ]);
});
