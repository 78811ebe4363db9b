import { ensureDirSync } from "@std/fs/ensure-dir";
import { dirname } from "node:path";
import { findProgram, freePorts, startServer, statusOf } from "./server.ts";

export const NGINX = findProgram("nginx");

/**
 * Serves the files from two origins on loopback, as a site and its CDN. `locations` gives the rules
 * of both, and is told the CDN's origin.
 */
export async function startNginx(
  files: Record<string, Uint8Array>,
  locations: (cdn: string) => string = () => "",
) {
  const folder = await Deno.makeTempDir({ prefix: "trp-" });
  for (const [name, bytes] of Object.entries(files)) {
    ensureDirSync(dirname(`${folder}/www/${name}`));
    Deno.writeFileSync(`${folder}/www/${name}`, bytes);
  }
  const ports = freePorts(2);
  const [site, cdn] = ports.map((port) => `http://127.0.0.1:${port}`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${kind};`);
  Deno.writeTextFileSync(
    `${folder}/nginx.conf`,
    `daemon off;
    master_process off;
    pid nginx.pid;
    events {}
    http {
      ${temporary.join(" ")}
      log_format fields escape=json '["http://$http_host$request_uri", $status, "$http_authorization$http_x_api_key"]';
      access_log access.log fields;
      types { application/json json; }
      default_type application/octet-stream;
      gzip on;
      gzip_types application/json;
      server {
        ${ports.map((port) => `listen 127.0.0.1:${port};`).join(" ")}
        root www;
        location = /ready { access_log off; return 204; }
        ${locations(cdn)}
      }
    }`,
  );
  const isReady = async () => await statusOf(fetch(`${site}/ready`)) === 204;
  const command = [NGINX!, "-p", folder, "-c", "nginx.conf", "-e", "stderr"];
  let taken = 0;
  return {
    ...await startServer(command, folder, isReady),
    site,
    cdn,
    /** The requests since the last call. */
    async takeLog() {
      // Its one process has logged every earlier request by the time it answers another.
      await isReady();
      const lines = Deno.readTextFileSync(`${folder}/access.log`).split("\n").slice(taken, -1);
      taken += lines.length;
      return lines.map((line) => JSON.parse(line))
        .map(([url, status, credentials]) => ({ url, status, credentials }));
    },
  };
}
