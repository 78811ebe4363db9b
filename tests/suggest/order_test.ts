import { assert, assertEquals } from "@std/assert";
import { RemoteSuggester } from "../../edge/mod.ts";
import { searcherOf } from "../../suggest/handle.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { MORE } from "../../core/task.ts";
import { show } from "../../tools/fuzz/outcome.ts";
import { Random } from "../support/random.ts";
import { encodeWith } from "./encode_with.ts";
import { PlainSuggester } from "./model.ts";
import { randomItems, randomOptions, randomQuery, randomWords } from "./random_items.ts";
import { spreadOut } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 40);

const FILTERS = [
  ({ text }) => text.length % 2 === 0,
  ({ data }) => typeof data === "number" && data % 20 === 0,
  ({ distance }) => distance > 0,
];

/** Results as the model gives them, once their ranges are seen to be rising and within the text. */
function shown(results) {
  return show(results.map(({ matches = [], ...rest }) => {
    const bounds = [-1, ...matches.flat(), rest.text.length + 1];
    assert(bounds.every((bound, i) => i === 0 || bound > bounds[i - 1]), show(matches));
    return rest;
  }));
}

function* cases(count) {
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed);
    const items = randomItems(random, random.pick([0, 1, 17, 100, 100, 600, 1500]));
    const settings = { folding: random.pick([0, 1, 1, 2, 2, 2]), words: random.chance(0.8) };
    const model = new PlainSuggester(items, settings);
    const calls = Array.from({ length: 24 }, () => {
      const kind = random.pick(["suggest", "correct", "search", "search"]);
      const hasWords = kind === "search" && random.chance(0.8);
      const options = randomOptions(random);
      if (kind === "search" && random.chance(0.3)) options.filter = random.pick(FILTERS);
      const args = [(hasWords ? randomWords : randomQuery)(random, items), options];
      return { kind, args, expected: show(model[kind](...args)), name: show([seed, kind, args]) };
    });
    yield { random, items, file: encodeWith(items, settings), calls };
  }
}

Deno.test("suggest, correct and search give what a plain sort of all items gives", () => {
  for (const { items, file, calls } of cases(SEEDS)) {
    const suggester = Suggester.open(file);
    suggester.validate();
    assertEquals(suggester.size, items.length);
    for (const { kind, args, expected, name } of calls) {
      assertEquals(shown(suggester[kind](...args)), expected, name);
    }
  }
});

Deno.test("a better item just outside a prefix never hides one within it", () => {
  const random = new Random(1);
  const word = () => random.text(7, "abc");
  for (const weights of [1e6, 3]) {
    const items = Array.from({ length: 5000 }, (_, data) => (
      { text: word(), weight: random.below(weights), aliases: data % 4 ? [] : [word()], data }
    ));
    const suggester = Suggester.open(encodeSuggestions(items));
    const sorted = items.toSorted((a, b) => b.weight - a.weight || a.text.localeCompare(b.text));
    for (const prefix of new Set(items.map(({ text }, i) => text.slice(0, i % 6)))) {
      const expected = sorted
        .filter(({ text, aliases }) => text.startsWith(prefix) || aliases[0]?.startsWith(prefix))
        .map(({ data }) => data);
      for (const limit of [1, 2, 3, 10]) {
        const found = suggester.suggest(prefix, { limit, typos: 0 }).map(({ data }) => data);
        assertEquals(found, expected.slice(0, limit), prefix);
      }
    }
  }
});

Deno.test("common words give their best items, however late those come", () => {
  const random = new Random(2);
  const words = ["a", "b", "c", "d", "e", "f"];
  // Only the light items have both a and b, or both c and d.
  const items = Array.from({ length: 6000 }, (_, data) => {
    const weight = random.below(3000);
    const chosen = words.filter((_, i) =>
      random.chance(0.3) && (i > 3 || weight < 2900 || i % 2 === data % 2)
    );
    return {
      text: [random.text(3, "xyz"), ...chosen.map((word) => word + random.text(3, "xyz"))].join(
        " ",
      ),
      weight,
      data,
    };
  });
  const settings = { folding: 2, words: true };
  const [suggester, model] = [
    Suggester.open(encodeWith(items, settings)),
    new PlainSuggester(items, settings),
  ];
  for (const query of ["b a", "d c", "f e", "c a", "e c a", "bx ax", "f x"]) {
    const expected = model.search(query, { limit: 30, typos: 0 });
    for (const limit of [1, 2, 3, 10, 30]) {
      assertEquals(
        shown(suggester.search(query, { limit })),
        show(expected.slice(0, limit)),
        query,
      );
    }
  }
});

Deno.test("remote queries give that too, many at once, with or without a cache", async () => {
  for (const { random, file, calls } of cases(SEEDS / 2)) {
    const cacheBytes = random.pick([0, 8192, 1 << 20]);
    const remote = await RemoteSuggester.open(new Blob([spreadOut(file)]), { cacheBytes });
    await Promise.all(calls.map(async ({ kind, args, expected, name }) => {
      assertEquals(shown(await remote[kind](...args)), expected, name);
    }));
  }
});

Deno.test("the work follows the results, not the number of matches", () => {
  const random = new Random(1);
  const stepsFor = (count, weight, query, typos) => {
    const items = Array.from({ length: count }, () => (
      { text: `prefix ${random.text(8, "abcdefgh")}`, weight: weight() }
    ));
    const searcher = searcherOf(Suggester.open(encodeSuggestions(items)));
    const { task } = searcher("suggest", query, { typos });
    let steps = 1;
    while (task() === MORE) steps++;
    assertEquals(task().length, 10);
    return steps;
  };
  // Reading all 30,000 matches would take more than a hundred steps of 256 entries.
  assert(stepsFor(30_000, () => random.below(1e6), "pre", 0) < 60);
  assert(stepsFor(30_000, () => 0, "perfix", 1) < 100);
});
