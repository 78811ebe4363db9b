import { assertEquals } from "@std/assert";
import { Dict, encode } from "../../core/mod.ts";
import { keyOf, parseAddress } from "../../examples/ip_country/address.ts";
import { decodeJson } from "../../json/mod.ts";
import { ROOT } from "../../tools/project.ts";
import { ok, save, testInFolder } from "../cli/support.ts";
import { succeed } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { MockServer } from "./mock_server.ts";

const REDIRECTS = `${ROOT}examples/edge`;
const COUNTRIES = `${ROOT}examples/ip_country`;

/** Runs an example under `deno serve`, and gives its origin to a check. */
async function serve(cwd: string, env: Record<string, string>, check) {
  const flags = "--allow-read --allow-env --allow-net --no-check --host 127.0.0.1 --port 0";
  const child = new Deno.Command(Deno.execPath(), {
    args: ["serve", ...flags.split(" "), "main.ts"],
    cwd,
    env: { NO_COLOR: "1", ...env },
    stderr: "piped",
  }).spawn();
  try {
    let log = "";
    let origin: string | undefined;
    for await (const chunk of child.stderr) {
      log += new TextDecoder().decode(chunk);
      origin = log.match(/Listening on (http:\S+)\//)?.[1];
      if (origin) break;
    }
    if (!origin) throw new Error(`The service did not start: ${log}`);
    await check(origin);
  } finally {
    try {
      child.kill();
    } catch {
      // It has ended by itself, and its log is in the error.
    }
    await child.status;
  }
}

async function assertRedirects(origin: string, cases: [string, number, string?][]) {
  for (const [path, status, location] of cases) {
    const response = await fetch(origin + path, { redirect: "manual" });
    await response.body?.cancel();
    const expected = location === undefined ? null : new URL(location, origin).href;
    assertEquals([response.status, response.headers.get("location")], [status, expected], path);
  }
}

async function serveFromUrl(file: Uint8Array, cases: [string, number, string?][]) {
  await using server = new MockServer(file);
  await serve(REDIRECTS, { REDIRECTS_URL: server.url }, (origin) => assertRedirects(origin, cases));
}

const packRanges = (output: string, input: string) =>
  succeed(["deno", "run", "--allow-read", "--allow-write", "pack.ts", output, input], {
    cwd: COUNTRIES,
  });

testInFolder("each example's file holds what its CSV does", async (folder) => {
  const { bytes } = await ok(["encode", `${REDIRECTS}/redirects.csv`]);
  assertEquals(decodeJson(Deno.readFileSync(`${REDIRECTS}/redirects.trp`)), decodeJson(bytes));
  await packRanges(`${folder}/a.trp`, "ranges.csv");
  const entriesOf = (path) => [...Dict.open(Deno.readFileSync(path)).rawEntries()];
  assertEquals(entriesOf(`${COUNTRIES}/countries.trp`), entriesOf(`${folder}/a.trp`));
});

Deno.test("the redirect service follows exact rules, then the longest prefix", () =>
  serve(REDIRECTS, { REDIRECTS_URL: "" }, async (origin) => {
    await assertRedirects(origin, [
      ["/about.html?ref=mail", 301, "/about?ref=mail"],
      ["/café", 308, "/menu/café"],
      ["/caf%c3%a9", 308, "/menu/café"],
      ["/price list", 302, "/pricing"],
      ["/chat?room=other", 307, "https://chat.example.com/join?room=general"],
      ["/docs/v1/install", 308, "/docs/install#deno"],
      ["/blog/2019/hello.html", 301, "https://blog.example.com/hello"],
      ["/blog/2019/other/page", 302, "/archive/2019"],
      ["/blog/2020/$&", 301, "https://blog.example.com/2020/$&"],
      ["/old/page", 301, "/page"],
      ["/old//example.org", 404],
      ["/blogs", 404],
      ["/100%", 404],
    ]);
    assertEquals(await (await fetch(`${origin}/api/search?in=.&prefix=/ab`)).json(), {
      entries: [{ key: "/about.html", value: { destination: "/about", status: "301" } }],
    });
  }));

Deno.test("the redirect service reads a table, or a plain dictionary, from a server", async () => {
  const table =
    "source,destination,status\n/about.html,/company,301\n/old%20page,/new,302\n/shop,/store,302\n";
  const { bytes } = await ok("encode - --from csv --format dense --infer-types", table);
  await serveFromUrl(bytes, [
    ["/about.html", 301, "/company"],
    ["/old%20page", 302, "/new"],
    ["/shop", 302, "/store"],
  ]);
  await serveFromUrl(encode({ "/a.html": "/b" }), [["/a.html", 308, "/b"], ["/b", 404]]);
});

Deno.test("the address service finds the country of IPv4 and IPv6 addresses", () =>
  serve(COUNTRIES, {}, async (origin) => {
    for (
      const [address, status, country] of [
        ["192.0.2.0", 200, "GB"],
        ["192.0.2.127", 200, "IE"],
        ["192.0.2.128", 200, "GB"],
        ["::ffff:198.51.100.9", 200, "FR"],
        ["2001:DB8::1", 200, "DE"],
        ["2001:db8:1::", 404, null],
        ["203.0.113.128", 404, null],
        ["::", 404, null],
        ["192.0.2", 400, undefined],
        ["192.0.2.256", 400, undefined],
      ]
    ) {
      const response = await fetch(`${origin}/${address}`);
      assertEquals([response.status, (await response.json()).country], [status, country], address);
    }
  }));

testInFolder("of ranges that overlap, an address gets the one that starts last", async (folder) => {
  const random = new Random(1);
  const ranges = Array.from({ length: 30 }, (_, i) => {
    const first = 7 * i + random.below(7);
    return { first, last: Math.min(255, first + random.below(20)), name: `c${i}` };
  });
  const lines = ranges.map(({ first, last, name }) => `"192.0.2.${first}",192.0.2.${last},${name}`);
  const csv = save(folder, "a.csv", ["\ufefffrom,to,country", ...lines.reverse()].join("\r\n"));
  await packRanges(`${folder}/a.trp`, csv);
  const dict = Dict.open(Deno.readFileSync(`${folder}/a.trp`));
  for (let n = 0; n < 256; n++) {
    const expected = ranges.findLast(({ first, last }) => first <= n && n <= last)?.name ?? null;
    assertEquals(dict.floor(keyOf(parseAddress(`192.0.2.${n}`)))?.[1] ?? null, expected);
  }
});
