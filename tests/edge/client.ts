import { Dict, encode } from "../../core/mod.ts";
import { createHandler, type HandlerOptions } from "../../edge/mod.ts";

export const TOWNS = Dict.open(encode({ Leeds: 1, York: 2 }));

export type Served = Parameters<typeof createHandler>[0];

/** Calls a handler directly, with no server between. */
export function client(file: Served, options?: HandlerOptions) {
  const handler = createHandler(file, options);
  const send = async (path: string, init?: RequestInit) =>
    await handler(new Request(`http://localhost${path}`, init));
  const text = async (path: string) => (await send(path)).text();
  const json = async (path: string) => (await send(path)).json();
  const refusal = async (path: string) => {
    const response = await send(path);
    return `${response.status} ${(await response.json()).error}`;
  };
  /** Every page of a search, as a client would follow them. */
  const pages = async (query: Record<string, string>) => {
    const found = [];
    for (let after = ""; found.length === 0 || after; after = found.at(-1).next) {
      found.push(await json(`/search?${new URLSearchParams({ ...query, after })}`));
    }
    return found;
  };
  return { send, text, json, refusal, pages };
}

/** Replaces the clock that slices go by. By default it stands still, so only work ends a slice. */
export function useClock(now = () => 0) {
  performance.now = now;
  return { [Symbol.dispose]: () => void Reflect.deleteProperty(performance, "now") };
}
