import { assert, assertEquals } from "@std/assert";
import { RemoteDict } from "../../edge/mod.ts";
import { assertFails, sample } from "../edge/support.ts";
import { presign, READER, signing, startS3, WEED } from "./s3.ts";
import { assertReads, LAYOUTS, sampleFiles } from "./sample.ts";

/** Redirects each path to a presigned URL, as Hugging Face and GitHub do, if it is sent the token. */
function startGateway(bucket: string) {
  const paths: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    if (request.headers.get("authorization") !== "Bearer t") {
      return new Response("", { status: 401 });
    }
    const { pathname } = new URL(request.url);
    paths.push(pathname);
    return Response.redirect(presign(READER, bucket + pathname, gateway.signedAt()));
  });
  const gateway = {
    origin: `http://127.0.0.1:${server.addr.port}`,
    paths,
    signedAt: () => new Date(),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
  return gateway;
}

const TOKEN = { headers: { authorization: "Bearer t" } };
const HOUR_MS = 3_600_000;

Deno.test("SeaweedFS", { ignore: !WEED }, async (test) => {
  await using s3 = await startS3(await sampleFiles());
  const [open, closed] = [`${s3.origin}/public`, `${s3.origin}/private`];
  const signed = { fetch: signing(READER) };
  const refuses = (url: string, message: RegExp, options = {}) =>
    assertFails(assertReads(url, options), "REMOTE", message);

  for (const name of LAYOUTS) {
    await test.step(`serves ${name} in public`, () => assertReads(`${open}/${name}`));

    await test.step(`serves ${name} to signed requests`, async () => {
      await assertReads(`${closed}/${name}`, signed);
      const fetch = signing({ ...READER, secretKey: "wrong" });
      await refuses(`${closed}/${name}`, /403.*SignatureDoesNotMatch.*check the key/, { fetch });
    });

    await test.step(`serves ${name} through redirects to presigned URLs`, async () => {
      await using gateway = startGateway(closed);
      await assertReads(`${gateway.origin}/${name}`, TOKEN);
      if (name === "words.trp") assertEquals(gateway.paths, ["/words.trp"]);
    });

    await test.step(`lacks a ${name} in another folder`, async () => {
      await refuses(`${open}/v2/${name}`, /404, no such file/);
      await refuses(`${closed}/v2/${name}`, /403.*a missing file too, so check the URL/);
    });
  }

  await test.step("serves a file by a presigned URL until that expires", async () => {
    await assertReads(presign(READER, `${closed}/words.trp`));
    const old = presign(READER, `${closed}/words.trp`, new Date(Date.now() - 2 * HOUR_MS));
    const { message } = await refuses(old, /403.*the signature has expired/);
    assert(!message.includes("X-Amz"));
  });

  await test.step("serves no part by the presigned URL of an index", async () => {
    await refuses(presign(READER, `${closed}/split/index.json`), /signs one path.*split file/);
  });

  await test.step("refuses an expired target, and the redirect is followed again", async () => {
    const { keys } = sample();
    await using gateway = startGateway(closed);
    const expiry = Date.now() + 3000;
    gateway.signedAt = () => new Date(expiry - HOUR_MS);
    const words = await RemoteDict.open(`${gateway.origin}/words.trp`, TOKEN);
    gateway.signedAt = () => new Date();
    await new Promise((resume) => setTimeout(resume, expiry - Date.now() + 100));
    for (const i of [9000, 13_000, 17_000]) assertEquals(await words.get(keys[i]), i);
    assertEquals(gateway.paths.length, 2);
  });

  await test.step("lacks a part", async () => {
    await refuses(`${open}/holed/index.json`, /part \w+\.bin.*404.*upload all the parts/);
    await refuses(`${closed}/holed/index.json`, /part \w+\.bin.*missing/, signed);
  });
});
