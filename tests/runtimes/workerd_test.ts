// Requests that share one RemoteDict, on a platform where each request's I/O dies with it.

import { assert, assertEquals } from "@std/assert";
import { Host } from "../edge/host.ts";
import { wide } from "../edge/support.ts";
import { eventually, folderTest } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { COMPATIBILITY_DATES, startWorkerd } from "./servers.ts";

for (const date of COMPATIBILITY_DATES) {
  const workerTest = (name: string, body: (worker, host: Host) => Promise<void>) =>
    folderTest(`on workerd of ${date}, ${name}`, async (folder) => {
      await using host = new Host({ "file.trp": wide().file }, { delayMs: 10 });
      await using worker = await startWorkerd(folder, new URL(host.url("file.trp")), date);
      assertEquals((await worker.ask("/info")).keys, wide().keys.length);
      await body(worker, host);
    });
  const get = async (worker, key: string) => (await worker.ask(`/get?key=${key}`)).key;
  const burst = async (worker, path: string) => {
    const random = new Random(1);
    const asked = Array.from({ length: 4000 }, () => random.pick(wide().keys));
    assertEquals(await worker.ask(path, { method: "POST", body: JSON.stringify(asked) }), asked);
  };

  workerTest("a burst within one request reads the file once", async (worker, host) => {
    await burst(worker, "/burst");
    assert(host.bytes <= 1.05 * wide().file.length, `${host.bytes} bytes`);
    assert(host.mostOpen <= 32, `${host.mostOpen} reads were open`);
  });

  workerTest("a burst of separate requests reads the file about once", async (worker, host) => {
    await burst(worker, "/burst?apart");
    // A busy machine can make a round of reads pass for dead. With no leases it is over 20 times.
    assert(host.bytes <= 2 * wide().file.length, `${host.bytes} bytes`);
  });

  workerTest("requests that overlap share what they have read", async (worker, host) => {
    // Two want the same page, and one another. None can have it until all have begun.
    const keys = [9998, 9999, 7000].map((index) => wide().keys[index]);
    host.holds = () => true;
    const replies = Promise.all(keys.map((key) => get(worker, key)));
    await eventually(() => worker.ask("/pending"), keys.length);
    host.release();
    assertEquals(await replies, keys);
    host.holds = () => true;
    assertEquals(await get(worker, keys[1]), keys[1], "it is cached");
  });

  workerTest("a request does not depend on another's read that stalls", async (worker, host) => {
    const key = wide().keys[9999];
    const before = host.log.length;
    host.holds = () => host.log.length === before + 1;
    const stalled = get(worker, key);
    await eventually(() => host.open, 1);
    assertEquals([await get(worker, key), await worker.ask("/pending")], [key, 1]);
    host.release();
    assertEquals(await stalled, key);
  });

  workerTest("reads that died with their requests hold up no later one", async (worker, host) => {
    const keys = wide().keys.filter((_, i) => i > 2000 && i % 400 === 0);
    host.holds = () => true;
    const abandoned = keys.map((key) => worker.ask(`/abandon?key=${key}`));
    await eventually(() => host.open >= 32, true);
    await Promise.all([worker.ask("/leave"), ...abandoned]);
    host.holds = () => false;
    assertEquals(await Promise.all(keys.map((key) => get(worker, key))), keys);
  });
}
