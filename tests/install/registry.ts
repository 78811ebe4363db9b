// A registry on loopback that speaks as much of JSR's protocol as Deno uses.

import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";

const PACKAGE = /^\/api\/scopes\/[^/]+\/packages\/[^/]+$/;
const VERSION = /^\/api\/scopes\/[^/]+\/packages\/[^/]+\/versions\/[^/]+$/;
const TAR_BLOCK = 512;

const sha256 = (bytes: Uint8Array) => `sha256-${createHash("sha256").update(bytes).digest("hex")}`;

export function startRegistry() {
  const served = new Map<string, Uint8Array>();
  const setJson = (path: string, value: object) =>
    served.set(path, new TextEncoder().encode(JSON.stringify(value)));

  /** Adds a package, given its files by their paths from its root, as `/mod.ts`. */
  function add(files: Map<string, Uint8Array>, createdAt = new Date()) {
    const { name, version, exports } = JSON.parse(
      new TextDecoder().decode(files.get("/deno.json")),
    );
    const manifest = {};
    for (const [path, bytes] of files) {
      served.set(`/${name}/${version}${path}`, bytes);
      manifest[path] = { size: bytes.length, checksum: sha256(bytes) };
    }
    const byName = typeof exports === "string" ? { ".": exports } : exports;
    setJson(`/${name}/${version}_meta.json`, { manifest, exports: byName });
    setJson(`/${name}/meta.json`, { latest: version, versions: { [version]: { createdAt } } });
  }

  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    // Every package exists, as ours must have been created on JSR before its first release.
    if (PACKAGE.test(pathname)) return Response.json({});
    if (request.method === "POST" && VERSION.test(pathname)) {
      add(untar(gunzipSync(await request.bytes())));
      return Response.json({ id: "1", status: "success", error: null });
    }
    const body = served.get(pathname);
    if (!body) return Response.json({ code: "notFound", message: pathname }, { status: 404 });
    const type = pathname.endsWith(".json") ? "application/json" : "text/typescript";
    return new Response(body, { headers: { "content-type": type } });
  });

  return {
    url: `http://127.0.0.1:${server.addr.port}/`,
    add,
    paths: () => [...served.keys()],
    stop: () => server.shutdown(),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

/** The files of a tar archive whose names all fit their headers. */
function untar(tar: Uint8Array) {
  const files = new Map<string, Uint8Array>();
  const field = (at: number, length: number) =>
    new TextDecoder().decode(tar.subarray(at, at + length)).replace(/\0.*/s, "");
  for (let at = 0; tar[at];) {
    const size = parseInt(field(at + 124, 12), 8);
    const start = at + TAR_BLOCK;
    files.set(field(at, 100).replace(/^\.?\/?/, "/"), tar.subarray(start, start + size));
    at = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
  return files;
}
