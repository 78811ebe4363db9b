// The smoke test as a Cloudflare Worker, with one RemoteDict that all its requests share.

import { createHandler, RemoteDict } from "../../edge/mod.ts";
import { smoke } from "./smoke.ts";

let handler;
let pending = 0;

export default {
  async fetch(request, { FILE_URL }) {
    const { pathname } = new URL(request.url);
    if (pathname === "/smoke") return Response.json(await smoke(FILE_URL));
    if (pathname === "/pending") return Response.json(pending);
    handler ??= createHandler(await RemoteDict.open(FILE_URL));
    pending++;
    try {
      return await handler(request);
    } finally {
      pending--;
    }
  },
};
