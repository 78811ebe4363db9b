import { isDeepStrictEqual } from "node:util";

export interface Traffic {
  requests: number;
  /** Of response bodies. */
  bytes: number;
  /** The longest chain of requests in which each began after the one before was answered. */
  trips: number;
}

/** A `fetch` that counts its traffic, and may add a delay to each request. */
export class Network {
  readonly #delayMs: number;
  #traffic: Traffic = { requests: 0, bytes: 0, trips: 0 };

  constructor(delayMs: number = 0) {
    this.#delayMs = delayMs;
  }

  readonly fetch = async (url: string, init: RequestInit): Promise<Response> => {
    const traffic = this.#traffic;
    const trip = traffic.trips + 1;
    if (this.#delayMs > 0) await new Promise((resolve) => setTimeout(resolve, this.#delayMs));
    const response = await fetch(url, init);
    traffic.requests++;
    traffic.bytes += Number(response.headers.get("content-length"));
    traffic.trips = Math.max(traffic.trips, trip);
    return response;
  };

  /** The traffic since the last call. */
  take(): Traffic {
    const traffic = this.#traffic;
    this.#traffic = { requests: 0, bytes: 0, trips: 0 };
    return traffic;
  }
}

export function checkAnswer(what: string, found: unknown, expected: unknown): void {
  if (found !== undefined && isDeepStrictEqual(found, expected)) return;
  throw new Error(`Cannot measure ${what}: the answer is wrong`);
}
