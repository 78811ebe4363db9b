// A redirect service. In this folder:
//
//   deno serve --allow-read --allow-env --allow-net --host 127.0.0.1 main.ts
//   curl -i http://127.0.0.1:8000/about.html
//   curl 'http://127.0.0.1:8000/api/search?prefix=/blog/'
//
// After a change to redirects.json, run `trp encode redirects.json -o redirects.trp`. When the map
// outgrows a deployment, add `--format dense`, upload the file and put its URL in REDIRECTS_URL.

import { Dict } from "@trp/triepack";
import { createHandler, RemoteDict } from "@trp/triepack/edge";

const address = Deno.env.get("REDIRECTS_URL");
const redirects: Dict | RemoteDict = address
  ? await RemoteDict.open(address)
  : Dict.open(await Deno.readFile(new URL("redirects.trp", import.meta.url)));
const api = createHandler(redirects, { basePath: "/api" });

function decoded(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

export default {
  async fetch(request: Request): Promise<Response> {
    const url = new URL(request.url);
    if (url.pathname.startsWith("/api/")) return api(request);
    const target = await redirects.get(decoded(url.pathname));
    if (typeof target !== "string") return new Response("Not found\n", { status: 404 });
    const location = new URL(target, url);
    location.search ||= url.search;
    return Response.redirect(location, 308);
  },
} satisfies Deno.ServeDefaultExport;
