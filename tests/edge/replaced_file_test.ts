import { assertEquals } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { RemoteDict } from "../../edge/mod.ts";
import { FAR, hidden } from "./faults.ts";
import { type Fault, MockServer } from "./mock_server.ts";
import { assertFails, sameLengthVersion, sample } from "./support.ts";

const REPLACED: [name: string, etags: (string | undefined)[], Fault | undefined, RegExp][] = [
  ["with an ETag", ['"1"', '"2"'], undefined, /replaced, as its new ETag shows/],
  ["with a weak ETag", ['W/"1"', 'W/"2"'], undefined, /replaced, as its new ETag shows/],
  ["with an ETag that stays", ['"1"', '"1"'], undefined, /replaced or is damaged/],
  ["with no ETag", [], undefined, /replaced or is damaged/],
  ["with no headers to see", [], hidden, /replaced or is damaged/],
];

for (const [name, etags, fault, message] of REPLACED) {
  Deno.test(`a file replaced by one of the same length ${name} gives no mixed answer`, async () => {
    const { file, keys } = sample();
    await using server = new MockServer(file, fault);
    server.etag = etags[0];
    const remote = await RemoteDict.open(server.url);
    const scan = remote.keys();
    assertEquals((await scan.next()).value, keys[0]);
    [server.file, server.etag] = [sameLengthVersion(), etags[1]];
    await assertFails(remote.get(keys[FAR]), "REMOTE", message);
    let seen = 1;
    const rest = async () => {
      for await (const key of scan) assertEquals(key, keys[seen++]);
    };
    await assertFails(rest(), "REMOTE", message);
    assertEquals(await remote.get(keys[0]), 0);
  });
}

Deno.test("a file replaced by a longer or shorter one is named as replaced", async () => {
  const { file, keys } = sample();
  await using server = new MockServer(file);
  const remote = await RemoteDict.open(server.url);
  for (const other of [new Uint8Array(file.length + 1), encode({ a: 1 })]) {
    server.file = other;
    await assertFails(remote.get(keys[FAR]), "REMOTE", /replaced/);
  }
});

Deno.test("a classic file replaced between its two reads is refused", async () => {
  const [first, second] = [0, 1].map((n) =>
    encode(sample().keys.slice(n, 5000 + n).map((key) => [key, 1]))
  );
  await using server = new MockServer(first);
  server.fault = (good) => (server.file = second, hidden(good));
  await assertFails(RemoteDict.open(server.url), "REMOTE", /replaced/);
});
