import { assert, assertEquals, assertRejects } from "@std/assert";
import { encodeKeys } from "../../core/mod.ts";
import { RemoteSuggester } from "../../edge/mod.ts";
import { encodeSuggestions, Suggester, TriePackError } from "../../suggest/mod.ts";
import { CountingSource } from "../support/counting_source.ts";
import { Random } from "../support/random.ts";

let large;

/** About a megabyte, with its best items far apart. */
function largeFile() {
  const random = new Random(1);
  const word = () => random.text(12, "abcdefghijklmnopqrstuvwxyz");
  return large ??= encodeSuggestions(Array.from({ length: 30_000 }, () => (
    { text: `${word()} ${word()}`, weight: random.below(1e9) }
  )));
}

Deno.test("a query with no typos takes a few round trips, and reads little of the file", async () => {
  const file = largeFile();
  for (const query of ["", "z", "zq", "zqx"]) {
    const source = new CountingSource(file);
    const remote = await RemoteSuggester.open(source);
    source.take();
    assertEquals(await remote.suggest(query), Suggester.open(file).suggest(query));
    const { trips, bytes } = source.take();
    assert(
      trips >= 1 && trips <= 4 && bytes < 0.3 * file.length,
      `${query}: ${trips} trips, ${bytes} bytes`,
    );
    await remote.suggest(query);
    assertEquals(source.take().trips, 0);
  }
});

Deno.test("a search with typos asks for its pages together", async () => {
  const source = new CountingSource(largeFile());
  const remote = await RemoteSuggester.open(source);
  source.take();
  assertEquals(await remote.suggest("zqxab"), Suggester.open(largeFile()).suggest("zqxab"));
  const { trips, requests } = source.take();
  assert(trips <= 6 && requests > 12, `${trips} trips, ${requests} requests`);
});

Deno.test("an abort stops only the queries that have its signal", async () => {
  const remote = await RemoteSuggester.open(new CountingSource(largeFile()));
  const controller = new AbortController();
  const [stopped, other] = [remote.withSignal(controller.signal).suggest("z"), remote.suggest("z")];
  controller.abort(new RangeError("stopped"));
  await assertRejects(() => stopped, RangeError, "stopped");
  assertEquals(await other, Suggester.open(largeFile()).suggest("z"));
  assertEquals(remote.size, 30_000);
});

Deno.test("a bad argument, or a file with no suggestions, is a rejection", async () => {
  const remote = await RemoteSuggester.open(new Blob([encodeSuggestions([])]));
  assertEquals(await remote.suggest(""), []);
  await assertRejects(() => remote.correct("a", { typos: 3 }), RangeError);
  const other = new Blob([encodeKeys(["a"])]);
  await assertRejects(() => RemoteSuggester.open(other), TriePackError, "trp encode --suggest");
});
