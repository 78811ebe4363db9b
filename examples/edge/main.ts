// A redirect service, from a CSV file of source, destination and status. In this folder:
//
//   trp encode redirects.csv --format dense -o redirects.trp
//   deno serve --allow-read --allow-env --allow-net --host 127.0.0.1 main.ts
//   curl -i http://127.0.0.1:8000/about.html
//   curl 'http://127.0.0.1:8000/api/search?in=.&prefix=/blog/'
//
// A source that ends in `/*` covers every path below it, and the longest such source wins. `:splat`
// in its destination stands for the rest of the path. The status defaults to 308. When the table
// outgrows a deployment, upload the file and put its URL in REDIRECTS_URL.

import { JsonDocument } from "@trp/triepack";
import { createHandler, RemoteJsonDocument } from "@trp/triepack/edge";
import { openFile } from "@trp/triepack/fs";
import { match, type Rule } from "./rules.ts";

const STATUSES = [301, 302, 303, 307, 308];

const address = Deno.env.get("REDIRECTS_URL");
const table = address
  ? await RemoteJsonDocument.open(address)
  : JsonDocument.open(openFile(new URL("redirects.trp", import.meta.url)));
const rules = await table.members<Rule>();
if (!rules) {
  throw new Error("Cannot read the redirects: expected a table with a source in each row");
}
const api = createHandler(table, { basePath: "/api" });

function redirect(url: URL, rule: Rule, splat: string): Response {
  const { destination, status } = typeof rule === "string" ? { destination: rule } : rule;
  const code = Number(status || 308);
  if (!destination || !STATUSES.includes(code)) {
    throw new Error(
      `Cannot redirect ${url.pathname}: its row needs a destination, and a 3xx status`,
    );
  }
  const fill = (text: string): URL => new URL(destination.replace(":splat", () => text), url);
  const location = fill(splat);
  // The request must not choose the host, as `/old//example.org` would with `/:splat`.
  if (location.origin !== fill("").origin) return notFound();
  location.search ||= url.search;
  return Response.redirect(location, code);
}

function notFound(): Response {
  return new Response("Not found\n", { status: 404 });
}

export default {
  async fetch(request: Request): Promise<Response> {
    const url = new URL(request.url);
    if (url.pathname.startsWith("/api/")) return api(request);
    const found = await match(rules, url.pathname);
    return found ? redirect(url, found.rule, found.splat) : notFound();
  },
} satisfies Deno.ServeDefaultExport;
