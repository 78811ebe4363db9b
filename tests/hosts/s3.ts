// SeaweedFS as an S3 store on loopback, and AWS Signature Version 4 for the requests to it.

import { createHash, createHmac } from "node:crypto";
import { findProgram, freePorts, startServer, statusOf } from "./server.ts";

export const WEED = findProgram("weed");

export interface Key {
  accessKey: string;
  secretKey: string;
}

const OWNER: Key = { accessKey: "owner", secretKey: "owner-secret" };
/** It may read both buckets, and list neither. */
export const READER: Key = { accessKey: "reader", secretKey: "reader-secret" };

const IDENTITIES = [
  { name: "owner", credentials: [OWNER], actions: ["Admin", "Read", "Write", "List"] },
  { name: "reader", credentials: [READER], actions: ["Read"] },
  { name: "anonymous", actions: ["Read:public"] },
];

/** Serves the files from each of two buckets, `public` and `private`. */
export async function startS3(files: Record<string, Uint8Array>) {
  const folder = await Deno.makeTempDir({ prefix: "trp-" });
  Deno.writeTextFileSync(`${folder}/s3.json`, JSON.stringify({ identities: IDENTITIES }));
  const services = ["s3", "master", "volume", "filer"];
  const ports = freePorts(2 * services.length);
  const flags = [
    // It listens only on loopback, and calls nothing outside.
    "-ip=127.0.0.1",
    "-ip.bind=127.0.0.1",
    "-master.telemetry=false",
    "-master.peers=none",
    "-master.electionTimeout=1s",
    "-s3",
    "-s3.config=s3.json",
    "-s3.port.iceberg=0",
    `-dir=${folder}`,
    `-s3.localSocket=${folder}/s3.sock`,
    `-filer.localSocket=${folder}/filer.sock`,
    "-master.volumeSizeLimitMB=16",
    "-volume.max=64",
    "-volume.minFreeSpace=0",
    ...services.flatMap((name, i) => [
      `-${name}.port=${ports[2 * i]}`,
      `-${name}.port.grpc=${ports[2 * i + 1]}`,
    ]),
  ];
  const origin = `http://127.0.0.1:${ports[0]}`;
  // 409 says that an earlier try has made the bucket.
  const put = async (path: string, body?: Uint8Array) =>
    [200, 409].includes(
      await statusOf(signing(OWNER)(`${origin}/${path}`, { method: "PUT", body })),
    );
  const upload = async () => {
    for (const bucket of ["public", "private"]) {
      if (!await put(bucket)) return false;
      for (const [name, bytes] of Object.entries(files)) {
        if (!await put(`${bucket}/${name}`, bytes)) return false;
      }
    }
    return true;
  };
  const server = await startServer([WEED!, "server", ...flags], folder, upload);
  return {
    origin,
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      // No flag moves these sockets into the folder.
      for (const [i, name] of services.entries()) {
        await Deno.remove(`/tmp/seaweedfs-${name}-grpc-${ports[2 * i + 1]}.sock`).catch(() => {});
      }
    },
  };
}

const ALGORITHM = "AWS4-HMAC-SHA256";
const UNSIGNED = "UNSIGNED-PAYLOAD";

/** A `fetch` that signs each request in its headers. */
export function signing(key: Key) {
  return (url: string, init: RequestInit) => {
    const time = timeOf(new Date());
    const signed = { "x-amz-content-sha256": UNSIGNED, "x-amz-date": time };
    const headers = new Headers([...new Headers(init.headers), ...Object.entries(signed)]);
    const fields = [
      `Credential=${key.accessKey}/${scopeOf(time)}`,
      `SignedHeaders=host;${Object.keys(signed).join(";")}`,
      `Signature=${signature(key, time, init.method ?? "GET", new URL(url), signed)}`,
    ];
    headers.set("authorization", `${ALGORITHM} ${fields.join(", ")}`);
    return fetch(url, { ...init, headers });
  };
}

/** A URL that grants a GET of its path for an hour from `date`. */
export function presign(key: Key, path: string, date = new Date()) {
  const time = timeOf(date);
  const url = new URL(path);
  url.search = String(
    new URLSearchParams({
      "X-Amz-Algorithm": ALGORITHM,
      "X-Amz-Credential": `${key.accessKey}/${scopeOf(time)}`,
      "X-Amz-Date": time,
      "X-Amz-Expires": "3600",
      "X-Amz-SignedHeaders": "host",
    }),
  );
  return `${url}&X-Amz-Signature=${signature(key, time, "GET", url, {})}`;
}

const timeOf = (date: Date) => date.toISOString().replace(/[-:]|\.\d+/g, "");
const scopeOf = (time: string) => `${time.slice(0, 8)}/us-east-1/s3/aws4_request`;

/** The query and the headers must be in order of their names already. */
function signature(key: Key, time: string, method: string, url: URL, others: object) {
  const headers = Object.entries({ host: url.host, ...others });
  const request = [
    method,
    url.pathname,
    url.search.slice(1),
    headers.map(([name, value]) => `${name}:${value}\n`).join(""),
    headers.map(([name]) => name).join(";"),
    UNSIGNED,
  ].join("\n");
  const digest = createHash("sha256").update(request).digest("hex");
  const text = [ALGORITHM, time, scopeOf(time), digest].join("\n");
  return [...scopeOf(time).split("/"), text]
    .reduce(
      (secret, item) => createHmac("sha256", secret).update(item).digest(),
      `AWS4${key.secretKey}`,
    )
    .toString("hex");
}
