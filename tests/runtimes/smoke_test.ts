import { assert, assertEquals } from "@std/assert";
import { bundle, ROOT } from "../../tools/project.ts";
import { folderTest, program, succeed } from "../support/programs.ts";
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
