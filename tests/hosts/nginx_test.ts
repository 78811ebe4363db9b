import { assert, assertEquals } from "@std/assert";
import { createHash } from "node:crypto";
import { RemoteDict } from "../../edge/mod.ts";
import { assertFails } from "../edge/support.ts";
import { utf8 } from "../support/bytes.ts";
import { NGINX, startNginx } from "./nginx.ts";
import { assertReads, LAYOUTS, sampleFiles } from "./sample.ts";
import { within } from "./server.ts";

const LOCATIONS = (cdn: string) => `
  location /password/ { alias www/v1/; auth_basic words; auth_basic_user_file www/users; }
  location /signed/ {
    alias www/v1/;
    secure_link $arg_token,$arg_expires;
    secure_link_md5 "$secure_link_expires secret";
    if ($secure_link != "1") { return 403; }
  }
  location ~ ^/latest/(.*) { return 302 ${cdn}/v1/$1; }
  location = /moved/index.json { return 301 /v1/split/index.json; }
  location = /astray/index.json { return 302 /alone/index.json; }`;

/** A query that `/signed/` accepts for all its files, for so many seconds. */
function token(seconds: number) {
  const expires = Math.floor(Date.now() / 1000) + seconds;
  const hash = createHash("md5").update(`${expires} secret`).digest("base64url");
  return `?token=${hash}&expires=${expires}`;
}

Deno.test("nginx", { ignore: !NGINX }, async (test) => {
  const files = await sampleFiles();
  await using nginx = await startNginx({
    ...within("v1", files),
    "alone/index.json": files["split/index.json"],
    users: utf8("me:{PLAIN}secret\n"),
  }, LOCATIONS);
  const { site, cdn } = nginx;

  for (const name of LAYOUTS) {
    await test.step(`serves ${name} in public`, async () => {
      await nginx.takeLog();
      await assertReads(`${site}/v1/${name}`);
      const statuses = new Set((await nginx.takeLog()).map(({ status }) => status));
      assertEquals([...statuses], [name === "words.trp" ? 206 : 200]);
    });

    await test.step(`serves ${name} behind a password`, async () => {
      const url = `${site}/password/${name}`;
      await assertReads(url.replace("//", "//me:secret@"));
      await assertReads(url, { headers: { authorization: `Basic ${btoa("me:secret")}` } });
      await assertFails(RemoteDict.open(url), "REMOTE", /401.*check the credentials/);
    });

    await test.step(`serves ${name} by a token for its folder`, async () => {
      await assertReads(`${site}/signed/${name}${token(3600)}`);
      const expired = RemoteDict.open(`${site}/signed/${name}${token(-3600)}`);
      await assertFails(expired, "REMOTE", /403.*credentials/);
    });

    await test.step(`redirects ${name} to a CDN, which is sent no credentials`, async () => {
      await nginx.takeLog();
      const headers = { authorization: "a", "x-api-key": "b" };
      await assertReads(`${site}/latest/${name}`, { headers });
      const log = await nginx.takeLog();
      const sentTo = (origin: string) =>
        log.filter(({ url }) => url.startsWith(`${origin}/`)).map((entry) => entry.credentials);
      // Of a split file, the first part too, which shows that the whole folder redirects.
      assertEquals(sentTo(site), name === "words.trp" ? ["ab"] : ["ab", "ab"]);
      assert(sentTo(cdn).length > 3);
      assertEquals(sentTo(cdn).join(""), "");
    });

    await test.step(`lacks a ${name} in another folder`, async () => {
      await assertFails(RemoteDict.open(`${site}/v2/${name}`), "REMOTE", /404, no such file/);
    });
  }

  await test.step("redirects only the index, to the folder of its parts", async () => {
    await nginx.takeLog();
    await assertReads(`${site}/moved/index.json`);
    assertEquals((await nginx.takeLog()).filter(({ status }) => status === 404).length, 1);
  });

  await test.step("redirects the index to a folder with no parts", async () => {
    const message = /part is missing; the index redirects to http:\S+\/alone\/index\.json, so put/;
    await assertFails(RemoteDict.open(`${site}/astray/index.json`), "REMOTE", message);
  });

  await test.step("lacks a part", async () => {
    for (const folder of ["v1", "latest"]) {
      const reading = assertReads(`${site}/${folder}/holed/index.json`);
      await assertFails(reading, "REMOTE", /part \w+\.bin.*404.*upload all the parts/);
    }
  });
});
