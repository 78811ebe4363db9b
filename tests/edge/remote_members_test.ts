import { assert, assertEquals, assertRejects } from "@std/assert";
import { RemoteJsonDocument } from "../../edge/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { networkOf } from "./support.ts";

/** An object of about 2 MB, whose names are drawn from an alphabet. */
function recordsNamedBy(alphabet: string) {
  const random = new Random(4);
  const record = () => ({ name: 1, samples: Array.from({ length: 30 }, () => random.fraction()) });
  const records = Object.fromEntries(
    Array.from({ length: 8000 }, () => [random.text(7, alphabet), record()]),
  );
  return { records, file: encodeJson(records, { format: "dense" }) };
}

async function traffic(file: Uint8Array, query: (doc: RemoteJsonDocument) => Promise<unknown>) {
  const network = networkOf(file);
  const doc = await RemoteJsonDocument.open(network);
  network.reset();
  return { answer: await query(doc), trips: network.trips, requests: network.reads.length };
}

const lengthOf = async (items: AsyncIterable<unknown>) => (await Array.fromAsync(items)).length;

Deno.test("a scan of members takes at most 1.5 times the round trips of length", async () => {
  const scans: Record<string, (doc: RemoteJsonDocument) => Promise<number>> = {
    size: async (doc) => await (await doc.members())!.size,
    keys: async (doc) => await lengthOf((await doc.members())!.keys()),
    values: async (doc) => await lengthOf((await doc.members())!.values()),
    select: (doc) => lengthOf(doc.select("*.name")),
  };
  // Digits and capitals are the names for which the scan must look ahead.
  for (const alphabet of ["0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]) {
    const { file } = recordsNamedBy(alphabet);
    const length = await traffic(file, (doc) => doc.length());
    for (const [name, scan] of Object.entries(scans)) {
      const { answer, trips, requests } = await traffic(file, scan);
      const what = `${name}: ${requests} requests in ${trips} trips; length: ${length.trips}`;
      assertEquals(answer, length.answer);
      assert(trips <= 1.5 * length.trips && requests <= 2 * length.requests, what);
    }
  }
});

Deno.test("getMany fetches members together, and gives them in the order asked", async () => {
  const { records, file } = recordsNamedBy("abc.[");
  const names = [...Object.keys(records).slice(0, 5), "absent"];
  const { answer, trips } = await traffic(
    file,
    async (doc) => await (await doc.members())!.getMany([...names, utf8(names[0])]),
  );
  assertEquals(answer, [...names, names[0]].map((name) => records[name]));
  assert(trips <= 3, `${trips} trips`);

  const members = (await (await RemoteJsonDocument.open(new Blob([file]))).members())!;
  for (const names of ["abc", utf8("abc"), 7, [7]]) {
    await assertRejects(() => members.getMany(names as never), TypeError);
  }
});
