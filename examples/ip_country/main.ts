// Tells the country of an IPv4 or IPv6 address. In this folder:
//
//   deno run --allow-read --allow-write pack.ts countries.trp ranges.csv
//   deno serve --allow-read --host 127.0.0.1 main.ts
//   curl http://127.0.0.1:8000/192.0.2.7
//   curl http://127.0.0.1:8000/2001:db8::1
//
// ranges.csv has made-up countries for the addresses that are reserved for documentation.

import { Dict } from "@trp/triepack";
import { keyOf, parseAddress } from "./address.ts";

const file = await Deno.readFile(new URL("countries.trp", import.meta.url));
const countries = Dict.open<string | null>(file);

export default {
  fetch(request: Request): Response {
    const text = new URL(request.url).pathname.slice(1).replace(/%3a/gi, ":");
    const address = parseAddress(text);
    if (address === undefined) {
      return Response.json({ error: "Expected an IPv4 or IPv6 address" }, { status: 400 });
    }
    // The last key at or below an address starts the range, or the gap, that it lies in.
    const country = countries.floor(keyOf(address))?.[1] ?? null;
    return Response.json({ address: text, country }, { status: country === null ? 404 : 200 });
  },
} satisfies Deno.ServeDefaultExport;
