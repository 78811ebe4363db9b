// A static host on loopback, as the real ones behave, which notes what it is asked.

import { gzipSync } from "node:zlib";
import { crc32 } from "../../bitstream/mod.ts";
import { cutFile } from "../../edge/split/cut.ts";
import { indexText } from "../../edge/split/index.ts";
import { utf8 } from "../support/bytes.ts";

export interface Logged {
  name: string;
  /** The range, or the whole file. */
  start: number;
  end: number;
  headers: Headers;
}

export interface HostOptions {
  /** Defaults to true. */
  ranges?: boolean;
  /** Compresses, and so ignores the range, if the request allows gzip. */
  gzip?: boolean;
  headers?: Record<string, string>;
  delayMs?: number;
}

const TYPES = { html: "text/html", js: "text/javascript", json: "application/json" };

export class Host implements AsyncDisposable {
  readonly log: Logged[] = [];
  /** A request for which this holds gets no answer until `release`. */
  holds: (request: Logged) => boolean = () => false;
  open = 0;
  mostOpen = 0;
  #released = Promise.withResolvers<void>();
  readonly #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => this.#serve(request),
  );

  constructor(readonly files: Record<string, Uint8Array>, readonly options: HostOptions = {}) {}

  url(name: string) {
    return `http://127.0.0.1:${this.#server.addr.port}/${name}`;
  }

  /** The bytes of the files that it has been asked for, before any compression. */
  get bytes() {
    return this.log.reduce((sum, { start, end }) => sum + end - start, 0);
  }

  release() {
    this.holds = () => false;
    this.#released.resolve();
    this.#released = Promise.withResolvers();
  }

  async [Symbol.asyncDispose]() {
    this.release();
    await this.#server.shutdown();
  }

  async #serve(request: Request) {
    const { ranges = true, gzip, delayMs } = this.options;
    const name = new URL(request.url).pathname.slice(1);
    const file = this.files[name];
    if (!file) return new Response("No such file", { status: 404 });
    const isZipped = gzip && /gzip/.test(request.headers.get("accept-encoding") ?? "");
    const range = ranges && !isZipped && request.headers.get("range")?.match(/\d+/g)?.map(Number);
    const [start, last = Infinity] = range || [0];
    const end = Math.min(last + 1, file.length);
    const logged = { name, start, end, headers: new Headers(request.headers) };
    this.log.push(logged);

    this.mostOpen = Math.max(this.mostOpen, ++this.open);
    if (this.holds(logged)) await this.#released.promise;
    if (delayMs) await new Promise((resolve) => setTimeout(resolve, delayMs));
    this.open--;

    const headers = new Headers({
      "content-type": TYPES[name.split(".").at(-1)!] ?? "application/octet-stream",
      etag: `"${file.length}-${crc32(file.subarray(0, 4096))}"`,
      ...this.options.headers,
    });
    if (isZipped) headers.set("content-encoding", "gzip");
    if (range) headers.set("content-range", `bytes ${start}-${end - 1}/${file.length}`);
    const body = isZipped ? gzipSync(file, { level: 1 }) : file.subarray(start, end);
    return new Response(body, { status: range ? 206 : 200, headers });
  }
}

/** The files that `trp split` would write. */
export async function splitFiles(file: Uint8Array, size: number) {
  const cut = await Array.fromAsync(cutFile(ReadableStream.from([file]), size));
  const files: Record<string, Uint8Array> = Object.fromEntries(
    cut.map(([{ name }, bytes]) => [name, bytes]),
  );
  const parts = cut.map(([part]) => part);
  files["index.json"] = utf8(indexText(parts));
  return { files, parts };
}
