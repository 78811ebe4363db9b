import type { Calls, Message, Reply, Request } from "../protocol.ts";
import { byId } from "./dom.ts";

type Result<Method extends keyof Calls> = Awaited<ReturnType<Calls[Method]>>;

/** How a call ends when its worker is stopped. It is no fault, and is not shown. */
export class Stopped extends Error {}

/** An error that a worker has reported. */
export class Refused extends Error {
  constructor(readonly parts: Message) {
    super(parts.map((part) => typeof part === "string" ? part : part.label).join(""));
  }
}

let scriptUrl: string | undefined;

/** A worker, and the page's calls to it. */
export class Client {
  onProgress: (fraction: number) => void = () => {};
  readonly #worker: Worker;
  readonly #waiting: Map<number, PromiseWithResolvers<never>> = new Map();
  #lastId: number = 0;
  #end: Error | undefined;

  constructor() {
    // A page on disk may start a worker only from a blob, and only as a classic script.
    scriptUrl ??= URL.createObjectURL(
      new Blob([byId("worker").textContent], { type: "text/javascript" }),
    );
    this.#worker = new Worker(scriptUrl);
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = ({ message }) =>
      this.stop(new Error(`Cannot go on: ${message ?? "the browser has refused a worker"}`));
  }

  call<Method extends keyof Calls>(
    method: Method,
    ...args: Parameters<Calls[Method]>
  ): Promise<Result<Method>> {
    if (this.#end) return Promise.reject(this.#end);
    const request: Request = { id: ++this.#lastId, method, args };
    const answer = Promise.withResolvers<never>();
    this.#waiting.set(request.id, answer);
    this.#worker.postMessage(request);
    return answer.promise;
  }

  /** Ends the worker at once, whatever it is doing. */
  stop(reason: Error = new Stopped()): void {
    this.#worker.terminate();
    this.#end ??= reason;
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #receive(reply: Reply): void {
    if ("progress" in reply) return this.onProgress(reply.progress);
    const answer = this.#waiting.get(reply.id);
    this.#waiting.delete(reply.id);
    if ("error" in reply) answer?.reject(new Refused(reply.error));
    else answer?.resolve(reply.result as never);
  }
}
