// A split file of each released version of that format. It must open, whole, in every later release.

import { assertEquals } from "@std/assert";
import { RemoteDict } from "../../edge/mod.ts";
import { Random } from "../support/random.ts";

const fetch = async (url: string) => new Response(await Deno.readFile(new URL(url)));

Deno.test("the golden split file of version 1 holds its entries", async () => {
  const remote = await RemoteDict.open(new URL("split-1/index.json", import.meta.url), { fetch });
  const entries = Array.from({ length: 600 }, (_, i) => [`${1000 + i}`, new Random(i).bytes(100)]);
  assertEquals(await remote.get("1599"), entries[599][1]);
  assertEquals(await Array.fromAsync(remote), entries);
});
