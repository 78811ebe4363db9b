import { assert, assertEquals } from "@std/assert";
import { bundle, ROOT } from "../../tools/project.ts";
import { eventually, folderTest, program, succeed } from "../support/programs.ts";
import { serveFile, startWorkerd, valueOf } from "./servers.ts";
import { smoke } from "./smoke.ts";

const SCRIPT = `${ROOT}tests/runtimes/script.ts`;

const ANSWERS = {
  misread: 0,
  absent: false,
  range: [["~кот", "cat"], ["~cart", 2.5]],
  count: 3,
  at: ["~cart", 2.5],
  longest: ["~cart", 2.5],
  fuzzy: [{ key: "~кот", value: "cat", distance: 1 }],
  glob: 2,
  path: 1999,
  isTextKept: true,
  remoteKeys: ["~car", "~cart"],
  remoteLength: 2000,
  served: [200, { key: "~кот", value: "cat" }],
};

const RUNTIMES = {
  Deno: async (_, url) =>
    JSON.parse(await succeed(["deno", "run", "--no-config", `-N=${url.host}`, SCRIPT, url.href])),
  Bun: async (_, url) => JSON.parse(await succeed([program("bun"), SCRIPT, url.href])),
  async Node(folder, url) {
    Deno.writeTextFileSync(`${folder}/script.mjs`, await bundle(SCRIPT, "--platform=browser"));
    return JSON.parse(await succeed(["node", `${folder}/script.mjs`, url.href]));
  },
  async workerd(folder, url) {
    await using worker = await startWorkerd(folder, url);
    return await worker.ask("/smoke");
  },
};

let ours;

for (const [name, run] of Object.entries(RUNTIMES)) {
  folderTest(`${name} gives the right answers, and writes the same bytes`, async (folder) => {
    await using origin = serveFile();
    const report = await run(folder, origin.url);
    assertEquals(report.classic.answers, ANSWERS);
    assertEquals(report.dense.answers, ANSWERS);
    assertEquals(report.overHttp, [valueOf(19_999), [200, { key: "key 9", value: valueOf(9) }]]);
    assertEquals(report.codec[1], true);
    assert(report.dense.sections.phrases > 2000, "the input trains phrases");
    assertEquals(report, ours ??= await smoke(origin.url));
  });
}

folderTest("on workerd, overlapping requests share one RemoteDict", async (folder) => {
  await using origin = serveFile();
  await using worker = await startWorkerd(folder, origin.url);
  assertEquals((await worker.ask("/info")).keys, 20_000);

  // Two want the same page, and one another. None can have it until all have begun.
  const indexes = [9998, 9999, 7000];
  const release = origin.hold();
  const replies = Promise.all(indexes.map((index) => worker.ask(`/get?key=key ${index}`)));
  await eventually(() => worker.ask("/pending"), indexes.length);
  release();
  assertEquals(await replies, indexes.map((i) => ({ key: `key ${i}`, value: valueOf(i) })));

  origin.hold();
  assertEquals((await worker.ask("/get?key=key 9999")).value, valueOf(9999), "it is cached");
});
