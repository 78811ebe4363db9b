// A `fetch` handler behind `node:http`. The routes take no body, and their answers are bounded.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { builtin } from "./builtin.ts";
import type { FetchHandler, Server } from "./types.ts";

/** Makes a request whose signal fires when the client of `outgoing` leaves. */
type ServedRequestClass = new (url: string, init: RequestInit, outgoing: ServerResponse) => Request;

let ServedRequest: ServedRequestClass | undefined;

export async function serve(
  hostname: string,
  port: number,
  handler: FetchHandler,
): Promise<Server> {
  const { once } = builtin("node:events");
  const server = builtin("node:http").createServer((incoming, outgoing) => {
    answer(incoming, outgoing, handler).catch(() => outgoing.destroy());
  });
  await once(server.listen(port, hostname), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    finished: once(server, "close").then(() => {}),
  };
}

async function answer(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  handler: FetchHandler,
): Promise<void> {
  const request = requestOf(incoming, outgoing);
  const response = request ? await handler(request) : new Response(null, { status: 400 });
  const body = new Uint8Array(await response.arrayBuffer());
  outgoing.statusCode = response.status;
  response.headers.forEach((value, name) => outgoing.setHeader(name, value));
  outgoing.end(body);
}

/** It is made late, since Node loads all of `fetch` when `Request` is first named. */
function servedRequestClass(): ServedRequestClass {
  return class extends Request {
    readonly #outgoing: ServerResponse;
    #signal: AbortSignal | undefined;

    constructor(url: string, init: RequestInit, outgoing: ServerResponse) {
      super(url, init);
      this.#outgoing = outgoing;
    }

    // As on Deno, it is made when it is first read. One in `init` would slow every request.
    override get signal(): AbortSignal {
      return this.#signal ??= departureSignal(this.#outgoing);
    }
  };
}

function departureSignal(outgoing: ServerResponse): AbortSignal {
  const controller = new AbortController();
  if (outgoing.destroyed) controller.abort();
  outgoing.once("close", () => outgoing.writableEnded || controller.abort());
  return controller.signal;
}

/** `undefined` for what `Request` cannot hold, such as the method `TRACE`. */
function requestOf(
  { url = "/", method, rawHeaders }: IncomingMessage,
  outgoing: ServerResponse,
): Request | undefined {
  try {
    const headers = new Headers();
    for (let i = 0; i < rawHeaders.length; i += 2) headers.append(rawHeaders[i], rawHeaders[i + 1]);
    const href = url.startsWith("/") ? `http://localhost${url}` : url;
    return new (ServedRequest ??= servedRequestClass())(href, { method, headers }, outgoing);
  } catch {
    return undefined;
  }
}
