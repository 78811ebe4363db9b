// An HTTP server on loopback that writes its own bytes, so that it can lie as real ones do.

import { utf8 } from "../support/bytes.ts";

export interface Asked {
  /** How many requests came before this one. */
  number: number;
  start: number;
  end: number;
  target: string;
  headers: Headers;
}

export interface Reply {
  status: number;
  /** `Content-Length` is the body's unless given here; `undefined` leaves a header out. */
  headers: Record<string, string | undefined>;
  body: Uint8Array;
  /** After the body: keep the connection open, or send more for as long as the client reads. */
  after?: "stall" | "flood";
  /** Send the body in pieces, with this wait before each. */
  drip?: { bytes: number; ms: number };
}

/** Turns the reply of a good server into another. `"hang"` and `"drop"` send nothing. */
export type Fault = (good: Reply, asked: Asked) => Reply | "hang" | "drop";

export const status = (status: number, headers = {}): Reply => (
  { status, headers, body: utf8("<html>Sorry</html>") }
);

export const withHeaders = (reply: Reply, headers: Reply["headers"]): Reply => (
  { ...reply, headers: { ...reply.headers, ...headers } }
);

export class MockServer implements AsyncDisposable {
  file: Uint8Array;
  etag: string | undefined;
  fault: Fault;
  readonly requests: Asked[] = [];
  readonly #listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  readonly #connections = new Map<Deno.Conn, Promise<void>>();
  readonly #accepting = this.#accept();
  readonly url = `http://127.0.0.1:${this.#listener.addr.port}/file.trp`;

  constructor(file: Uint8Array, fault: Fault = (good) => good) {
    this.file = file;
    this.fault = fault;
  }

  /** Resolves once the client has closed every connection. */
  async idle() {
    await Promise.all(this.#connections.values());
  }

  async [Symbol.asyncDispose]() {
    this.#listener.close();
    await this.#accepting;
    for (const connection of this.#connections.keys()) close(connection);
    await this.idle();
  }

  async #accept() {
    for await (const connection of this.#listener) {
      // A client that hangs up makes a write fail, which is what many of the tests want.
      const serving = this.#serve(connection).catch(() => {}).finally(() => close(connection));
      this.#connections.set(connection, serving);
    }
  }

  async #serve(connection: Deno.Conn) {
    const asked = await readRequest(connection, this.requests);
    const reply = this.fault(this.#good(asked), asked);
    if (reply === "drop") return;
    if (reply !== "hang") await send(connection, reply);
    if (reply === "hang" || reply.after === "stall") await connection.read(new Uint8Array(1));
    else while (reply.after === "flood") await write(connection, new Uint8Array(1 << 16));
  }

  #good({ start, end }: Asked): Reply {
    const { length } = this.file;
    if (start >= length) return status(416, { "content-range": `bytes */${length}` });
    const range = `bytes ${start}-${Math.min(end, length) - 1}/${length}`;
    const headers = { "content-range": range, etag: this.etag };
    return { status: 206, headers, body: this.file.subarray(start, end) };
  }
}

async function readRequest(connection: Deno.Conn, log: Asked[]) {
  const buffer = new Uint8Array(4096);
  let text = "";
  while (!text.endsWith("\r\n\r\n")) {
    const length = await connection.read(buffer);
    if (length === null) throw new Error("the client hung up");
    text += new TextDecoder().decode(buffer.subarray(0, length));
  }
  const [line, ...fields] = text.trim().split("\r\n");
  const headers = new Headers(fields.map((field) => field.match(/(.*?): (.*)/)!.slice(1)));
  const [, first, last] = headers.get("range")!.match(/^bytes=(\d+)-(\d*)$/)!;
  const [start, end] = [Number(first), last ? Number(last) + 1 : Infinity];
  log.push({ number: log.length, start, end, target: line.split(" ")[1], headers });
  return log.at(-1)!;
}

async function send(connection: Deno.Conn, { status, headers, body, drip }: Reply) {
  const fields = Object.entries({ connection: "close", "content-length": body.length, ...headers })
    .filter(([, value]) => value !== undefined).map(([name, value]) => `${name}: ${value}\r\n`);
  await write(connection, utf8(`HTTP/1.1 ${status} Mock\r\n${fields.join("")}\r\n`));
  if (!drip) return write(connection, body);
  for (let at = 0; at < body.length; at += drip.bytes) {
    await new Promise((resolve) => setTimeout(resolve, drip.ms));
    await write(connection, body.subarray(at, at + drip.bytes));
  }
}

async function write(connection: Deno.Conn, bytes: Uint8Array) {
  for (let at = 0; at < bytes.length;) at += await connection.write(bytes.subarray(at));
}

function close(connection: Deno.Conn) {
  try {
    connection.close();
  } catch {
    // It was closed already.
  }
}
