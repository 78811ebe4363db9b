// Costly requests on a platform with a still clock, where a request dies when its client leaves.

import { assert, assertEquals } from "@std/assert";
import { Host } from "../edge/host.ts";
import { sample } from "../edge/support.ts";
import { client } from "../edge/client.ts";
import { Dict } from "../../core/mod.ts";
import { eventually, folderTest } from "../support/programs.ts";
import { COMPATIBILITY_DATES, startWorkerd } from "./servers.ts";

for (const date of COMPATIBILITY_DATES) {
  folderTest(`on workerd of ${date}, costly requests take turns`, async (folder) => {
    const { file, keys } = sample();
    await using host = new Host({ "file.trp": file });
    await using worker = await startWorkerd(folder, new URL(host.url("file.trp")), date);
    const costly = `/fuzzy?q=${keys[0]}&distance=4`;
    const expected = await client(Dict.open(file)).json(costly);
    // It also caches the file, so that nothing but a slice's end lets another request in.
    assertEquals(await worker.ask(costly), expected);

    const answers = Promise.all(Array.from({ length: 24 }, () => worker.ask(costly)));
    await eventually(async () => await worker.ask("/pending") > 12, true);
    assertEquals((await worker.ask(`/get?key=${keys[7]}`)).value, 7);
    assert(await worker.ask("/pending") > 0);
    for (const answer of await answers) assertEquals(answer, expected);

    const leaving = new AbortController();
    const left = Array.from({ length: 24 }, () => worker.ask(costly, leaving).catch(() => {}));
    await eventually(async () => await worker.ask("/pending") > 12, true);
    leaving.abort();
    await Promise.all(left);
    assertEquals(await worker.ask(costly), expected);
  });
}
