// contender.ts PORT [FILE]: the handler over a file in memory, or else a bare server of fixed JSON.

import { Dict } from "../../core/mod.ts";
import { createHandler } from "../../edge/mod.ts";

const FIXED = '{"key":"przykładowego","value":null}';
const INIT = { headers: { "content-type": "application/json" } };

const [port, file] = Deno.args;
Deno.serve(
  { hostname: "127.0.0.1", port: Number(port), onListen() {} },
  file ? createHandler(Dict.open(Deno.readFileSync(file))) : () => new Response(FIXED, INIT),
);
