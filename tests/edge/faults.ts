// What real servers do to a good reply.

import { gzipSync } from "node:zlib";
import { type Reply, withHeaders } from "./mock_server.ts";
import { sample } from "./support.ts";

/** The number of a key whose page is not read at opening. */
export const FAR = 15_000;

export const whole = (body = sample().file): Reply => ({ status: 200, headers: {}, body });
export const hidden = (good: Reply) =>
  withHeaders(good, { "content-range": undefined, etag: undefined });
export const noTotal = (good: Reply) =>
  withHeaders(good, { "content-range": good.headers["content-range"]?.replace(/\d+$/, "*") });
export const cut = (good: Reply) => ({ ...good, body: good.body.subarray(0, -100) });
export const zipped = (good: Reply) =>
  withHeaders({ ...good, body: gzipSync(good.body) }, { "content-encoding": "gzip" });
export const flood = (good: Reply): Reply => (
  { ...withHeaders(good, { "content-length": undefined }), after: "flood" }
);
