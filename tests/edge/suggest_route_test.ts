import { assertEquals, assertMatch } from "@std/assert";
import { RemoteSuggester } from "../../edge/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { client, TOWNS } from "./client.ts";
import { sample, sourceOf } from "./support.ts";

const PAULO = { text: "São Paulo", weight: 10_021_295, data: { country: "BR" } };
const PEDRO = { text: "São Pedro", weight: 0.5 };
const FILE = encodeSuggestions([PEDRO, PAULO, ...sample().keys.map((text) => ({ text }))]);

for (const open of [() => Suggester.open(FILE), () => RemoteSuggester.open(sourceOf(FILE))]) {
  Deno.test(`${`${open}`.match(/\w+/)} is served at /suggest`, async () => {
    const { json, refusal } = client(await open());
    assertEquals(await json("/suggest?q=sao+p&typos=0"), {
      entries: [{ ...PAULO, distance: 0 }, { ...PEDRO, distance: 0 }],
    });
    assertEquals(await json("/suggest?q=&limit=1"), { entries: [{ ...PAULO, distance: 0 }] });
    assertEquals((await json("/suggest?q=")).entries.length, 10);
    assertEquals(await json("/suggest?q=soa+pedro&correct=1&typos=1"), {
      entries: [{ ...PEDRO, distance: 1 }],
    });
    assertEquals(await json("/suggest?q=paulo+sao&typos=0"), { entries: [] });
    assertEquals(await json("/suggest?q=paulo+sao&search=1&typos=0"), {
      entries: [{ ...PAULO, distance: 0, matches: [[0, 3], [4, 9]] }],
    });
    assertMatch(await refusal("/suggest?q=a&search=1&correct=1"), /^400 .*correct with search/);
    assertEquals((await json("/info")).bytes, FILE.length);
    assertMatch(await refusal("/suggest"), /^400 .*no q=/);
    assertMatch(await refusal("/suggest?q=a&typos=3"), /^400 .*auto, 0, 1 or 2/);
    assertMatch(await refusal("/get?key=a"), /^404 .*\/suggest\?q=/);
  });
}

Deno.test("suggestions that reach a cap are the start of the whole answer", async () => {
  const path = "/suggest?q=sao+paulo&limit=1000";
  const whole = await client(Suggester.open(FILE)).json(path);
  const cut = await client(Suggester.open(FILE), { maxWork: 40 }).json(path);
  assertEquals([cut.stoppedEarly, whole.stoppedEarly], [true, undefined]);
  assertEquals(cut.entries, [whole.entries[0]]);
});

Deno.test("a wrong route is told of each kind of match", async () => {
  const { refusal } = client(Suggester.open(encodeSuggestions([{ text: "a" }])));
  assertMatch(await refusal("/search?q=a"), /^404 No such route.*search=1.*correct=1/);
});

Deno.test("a dictionary has no /suggest", async () => {
  assertMatch(await client(TOWNS).refusal("/suggest?q=a"), /^404 No such route/);
});
