// A `fetch` handler behind `node:http`. The routes take no body, and their answers are bounded.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { builtin } from "./builtin.ts";
import type { FetchHandler, Server } from "./types.ts";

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
  const request = requestOf(incoming);
  if (request) signalDeparture(request, outgoing);
  const response = request ? await handler(request) : new Response(null, { status: 400 });
  const body = new Uint8Array(await response.arrayBuffer());
  outgoing.statusCode = response.status;
  response.headers.forEach((value, name) => outgoing.setHeader(name, value));
  outgoing.end(body);
}

/**
 * Has a request's signal fire when its client leaves. As on Deno, the signal is made when it is
 * first read. To pass one to `new Request` would slow every request, and few of them need it.
 */
function signalDeparture(request: Request, outgoing: ServerResponse): void {
  let signal: AbortSignal | undefined;
  const watch = (): AbortSignal => {
    const controller = new AbortController();
    if (outgoing.destroyed) controller.abort();
    outgoing.once("close", () => outgoing.writableEnded || controller.abort());
    return controller.signal;
  };
  Object.defineProperty(request, "signal", { get: () => signal ??= watch() });
}

/** `undefined` for what `Request` cannot hold, such as the method `TRACE`. */
function requestOf({ url = "/", method, rawHeaders }: IncomingMessage): Request | undefined {
  try {
    const headers = new Headers();
    for (let i = 0; i < rawHeaders.length; i += 2) headers.append(rawHeaders[i], rawHeaders[i + 1]);
    return new Request(url.startsWith("/") ? `http://localhost${url}` : url, { method, headers });
  } catch {
    return undefined;
  }
}
