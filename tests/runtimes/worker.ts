// The runtime tests as a Cloudflare Worker, with one RemoteDict that all its requests share.

import { createHandler, RemoteDict } from "../../edge/mod.ts";
import { answersOf } from "./remote.ts";
import { smoke } from "./smoke.ts";

let remote;
let handler;
let pending = 0;
let mayLeave = false;

export default {
  async fetch(request, { FILE_URL, SELF }) {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/smoke") return Response.json(await smoke(FILE_URL));
    if (pathname === "/pending") return Response.json(pending);
    if (pathname === "/answers") {
      return Response.json(await answersOf(FILE_URL, await request.json()));
    }
    if (pathname === "/burst") {
      // Through the binding each is a request of its own, with no socket to run out of.
      const send = searchParams.has("apart") ? (request) => SELF.fetch(request) : handler;
      const ask = async (key) => {
        const response = await send(new Request(`http://self/get?key=${encodeURIComponent(key)}`));
        return (await response.json()).key;
      };
      return Response.json(await Promise.all((await request.json()).map(ask)));
    }
    if (pathname === "/leave") return Response.json(mayLeave = true);
    if (pathname === "/abandon") {
      // Once told to, the request ends while its read is open, which then never settles.
      remote.get(searchParams.get("key"));
      while (!mayLeave) await new Promise((resolve) => setTimeout(resolve, 20));
      return Response.json(null);
    }
    handler ??= createHandler(remote = await RemoteDict.open(FILE_URL));
    pending++;
    try {
      return await handler(request);
    } finally {
      pending--;
    }
  },
};
