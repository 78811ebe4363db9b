import { assert, assertEquals, assertMatch } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { Answer } from "../../edge/handler/answer.ts";
import { createHandler } from "../../edge/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { client, useClock } from "./client.ts";
import { OUTSIZED } from "./outsized.ts";

for (const { name, build, open, paths } of OUTSIZED) {
  Deno.test(`no answer is over 3.5 MB from a file with ${name}`, async () => {
    const { send } = client(open(build(true)));
    for (const path of paths) {
      const response = await send(path);
      const body = await response.bytes();
      assert(body.length <= 3_500_000, `${path}: ${body.length} bytes`);
      const { error, ...rest } = JSON.parse(new TextDecoder().decode(body));
      if (error) {
        assertMatch(`${response.status} ${error}`, /^400 .*(ask for less|narrow the conditions)/);
      } else assert((rest.entries ?? rest.rows ?? rest.counts).length > 0, path);
    }
  });
}

Deno.test("an answer counts its entries as UTF-8", () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const answer = new Answer(100).asList("a");
    const entry = () =>
      JSON.stringify(random.text(random.below(8), [..."a\x7f\x80é߿ࠀ東\uffff😀\ud800"]));
    let last = entry();
    while (answer.add(last)) last = entry();
    assertEquals(answer.bytes, utf8(answer.json()).length - '{"a":[]}'.length + 1);
    assert(answer.bytes <= 100 && answer.bytes + utf8(last).length + 1 > 100);
  }
});

Deno.test("keys count against the cap in every list, and paging still passes them all", async () => {
  const keys = Array.from({ length: 30 }, (_, i) => `k${"é".repeat(200)}${10 + i}`);
  const { json, pages } = client(Dict.open(encode(keys.map((key) => [key, 0]))), { maxWork: 100 });
  const { entries, stoppedEarly } = await json("/fuzzy?q=k&prefix=1");
  assertEquals([entries.map(({ key }) => key), stoppedEarly], [keys.slice(0, 3), true]);
  const found = await pages({});
  assertEquals(found.map(({ entries }) => entries.length), new Array(10).fill(3));
  assertEquals(found.flatMap(({ entries }) => entries).map(({ key }) => key), keys);
});

Deno.test("only a stored value may take an answer far past the cap", async () => {
  const long = "x".repeat(300_000);
  const { json, refusal } = client(Dict.open(encode({ a: long, b: long, [long]: 1 })), {
    maxWork: 100,
  });
  assertEquals((await json("/get?key=a")).value, long);
  assertEquals(await json("/search"), {
    entries: [{ key: "a", value: long }],
    next: "a",
    stoppedEarly: true,
  });
  assertMatch(await refusal("/search?prefix=x"), /^400 .*1600 bytes/);
});

Deno.test("a subtree with more leaves than steps is refused within a few slices", async () => {
  const leaves = Object.fromEntries(Array.from({ length: 30_000 }, (_, i) => [`leaf ${i}`, i]));
  const handler = createHandler(Dict.open(encodeJson({ a: leaves })), { maxWork: 29_000 });
  using _ = useClock();
  let slices = 0;
  const request = Object.defineProperty(new Request("http://localhost/get?key=a"), "signal", {
    value: { throwIfAborted: () => slices++ },
  });
  assertEquals((await handler(request)).status, 400);
  assert(slices <= 4, `${slices} slices`);
});
