// Each runtime's own `fetch`, against hosts that redirect, or compress whenever they may.

import { assertEquals } from "@std/assert";
import { Dict } from "../../core/mod.ts";
import { bundle, ROOT } from "../../tools/project.ts";
import { Host, splitFiles } from "../edge/host.ts";
import { type Fault, MockServer, status } from "../edge/mock_server.ts";
import { queries } from "../edge/queries.ts";
import { sample } from "../edge/support.ts";
import { folderTest, program, succeed } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { answersFrom } from "./remote.ts";
import { COMPATIBILITY_DATES, startWorkerd } from "./servers.ts";

const SCRIPT = `${ROOT}tests/runtimes/remote_script.ts`;

const RUNTIMES = {
  Deno: (_, url, asked) =>
    succeed(["deno", "run", "--no-config", `-N=${new URL(url).host}`, SCRIPT, url, asked]),
  Bun: (_, url, asked) => succeed([program("bun"), SCRIPT, url, asked]),
  async Node(folder, url, asked) {
    Deno.writeTextFileSync(`${folder}/script.mjs`, await bundle(SCRIPT, "--platform=browser"));
    return await succeed(["node", `${folder}/script.mjs`, url, asked]);
  },
};

for (const date of COMPATIBILITY_DATES) {
  RUNTIMES[`workerd of ${date}`] = async (folder, url, body) => {
    await using worker = await startWorkerd(folder, new URL(url), date);
    return await worker.ask("/answers", { method: "POST", body });
  };
}

for (const [name, run] of Object.entries(RUNTIMES)) {
  const assertAnswers = async (folder: string, url: string) => {
    const { file, keys } = sample();
    const random = new Random(1);
    const asked = queries(random, () => random.pick(keys), keys.length);
    const expected = await answersFrom(Dict.open(file), asked);
    assertEquals(await run(folder, url, JSON.stringify(asked)), expected);
  };

  folderTest(`${name} asks once for no compression of a range`, async (folder) => {
    await using host = new Host({ "file.trp": sample().file }, { gzip: true });
    await assertAnswers(folder, host.url("file.trp"));
    for (const { headers } of host.log) {
      // A request for no caching would make a CDN pass it on.
      const sent = ["accept-encoding", "cache-control", "pragma"].map((name) => headers.get(name));
      assertEquals(sent, ["identity", null, null]);
    }
  });

  folderTest(`${name} goes through a redirect only to open a file`, async (folder) => {
    const fault: Fault = (good, { target }) =>
      target === "/to" ? good : status(302, { location: "/to" });
    await using server = new MockServer(sample().file, fault);
    await assertAnswers(folder, server.url);
    const redirected = server.requests.filter(({ target }) => target !== "/to");
    assertEquals(new Set(redirected.map(({ start }) => start)), new Set([0]));
  });

  folderTest(`${name} reads a split file with no ranges and gzip on`, async (folder) => {
    const { files } = await splitFiles(sample().file, 64 << 10);
    await using host = new Host(files, { ranges: false, gzip: true });
    await assertAnswers(folder, host.url("index.json"));
  });
}
