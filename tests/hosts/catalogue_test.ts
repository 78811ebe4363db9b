// examples/catalogue, on a local file, on nginx by ranges, and on a split file.

import { assert, assertEquals } from "@std/assert";
import { RemoteTable } from "../../edge/mod.ts";
import { byId, bySlug, inCountry, named } from "../../examples/catalogue/catalogue.ts";
import { openFile } from "../../fs/mod.ts";
import { Table } from "../../table/mod.ts";
import { ok, ROOT, save } from "../cli/support.ts";
import { succeed } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { NGINX, startNginx } from "./nginx.ts";

const EXAMPLE = `${ROOT}examples/catalogue`;
const CITIES = Deno.readTextFileSync(`${EXAMPLE}/cities.csv`);

/** Packs a CSV file by the command in main.ts, splits it, and has nginx serve both forms. */
async function publish(csv: string) {
  const folder = await Deno.makeTempDir({ prefix: "trp-" });
  const path = `${folder}/cities.trp`;
  const files = { "cities.csv": save(folder, "cities.csv", csv), "cities.trp": path };
  const [, command] = Deno.readTextFileSync(`${EXAMPLE}/main.ts`).match(/trp (encode .*)/)!;
  await ok(command.split(" ").map((word) => files[word] ?? word));
  await ok(["split", path, "-o", folder]);
  const nginx = await startNginx(Object.fromEntries(
    Array.from(
      Deno.readDirSync(folder),
      ({ name }) => [name, Deno.readFileSync(`${folder}/${name}`)],
    ),
  ));
  return {
    path,
    urls: [`${nginx.site}/cities.trp`, `${nginx.site}/index.json`],
    takeLog: nginx.takeLog,
    async [Symbol.asyncDispose]() {
      await nginx[Symbol.asyncDispose]();
      await Deno.remove(folder, { recursive: true });
    },
  };
}

Deno.test(
  "the catalogue prints the same from a file and from nginx",
  { ignore: !NGINX },
  async () => {
    await using site = await publish(CITIES);
    for (const place of [site.path, ...site.urls]) {
      const run = ["deno", "run", "--allow-read", "--allow-net=127.0.0.1", "main.ts", place];
      assertEquals((await succeed(run, { cwd: EXAMPLE })).split("\n"), [
        "City 100 is Hamburg.",
        "london-ontario is in CA.",
        "Page 2 of the 9 in DE has Cologne, Frankfurt, Nuremberg.",
        '"berg" is in Nuremberg, Bergen, Heidelberg, Bamberg.',
      ]);
    }
  },
);

Deno.test(
  "a catalogue of many pages answers the same in each form",
  { ignore: !NGINX },
  async () => {
    const random = new Random(1);
    const rows = Array.from({ length: 20_000 }, (_, i) => {
      const name = random.text(6, "abcdefghijklmnopqrstuvwxyz") + random.pick(["", "", "berg"]);
      return [1e6 + i, `${name}-${i}`, name, random.pick(["DE", "FR", "NO"]), random.below(1e5)];
    });
    await using site = await publish(CITIES + rows.join("\n"));
    const answersOf = async (cities) => ({
      byId: [await byId(cities, 100), await byId(cities, 1_012_345), await byId(cities, -1)],
      bySlug: [await bySlug(cities, "london-ontario"), await bySlug(cities, rows[15_000][1])],
      pages: await Promise.all([1, 2, 1500, 9999].map((page) => inCountry(cities, "DE", page))),
      named: await named(cities, "BERG"),
    });

    using source = openFile(site.path);
    const expected = await answersOf(Table.open(source));
    assertEquals([expected.bySlug[1].id, expected.pages[2].cities.length], [1_015_000, 3]);
    for (const [i, url] of site.urls.entries()) {
      assertEquals(await answersOf(await RemoteTable.open(url)), expected);
      const statuses = (await site.takeLog()).map(({ status }) => status);
      assert(statuses.length > 10, "the file was read in pieces");
      assertEquals([...new Set(statuses)], [[206, 200][i]]);
    }
  },
);
