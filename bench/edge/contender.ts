// contender.ts PORT fixed|handler FILE: one of the servers that are put under load.

import { Dict } from "../../core/mod.ts";
import { createHandler } from "../../edge/mod.ts";

const FIXED = '{"key":"example","value":null}';

const [port, kind, file] = Deno.args;
const handler = createHandler(Dict.open(Deno.readFileSync(file)));
const { headers } = await handler(new Request("http://localhost/info"));
const full = { headers: Object.fromEntries(headers) };

const SERVERS: Record<string, Deno.ServeHandler> = {
  // What the runtime alone charges for reading a request and sending the handler's headers.
  fixed: ({ url, headers }) => new Response(headers.get("if-none-match") ?? (url && FIXED), full),
  handler,
};
Deno.serve({ hostname: "127.0.0.1", port: Number(port), onListen() {} }, SERVERS[kind]);
