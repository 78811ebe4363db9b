// Routes IPv4 addresses by the longest prefix that covers them.
//
//   deno run examples/router.ts 192.0.2.200 192.0.2.7 203.0.113.9

import { Dict, encode } from "@trp/triepack";

const ROUTES = {
  "0.0.0.0/0": "upstream",
  "192.0.2.0/24": "office",
  "192.0.2.192/26": "laboratory",
  "198.51.100.0/24": "warehouse",
};

/** The network's bits as text, so that a prefix may end at any bit. */
function keyOf(network: string): string {
  const [address, length = "32"] = network.split("/");
  const bits = address.split(".").map((part) => Number(part).toString(2).padStart(8, "0"));
  return bits.join("").slice(0, Number(length));
}

const pairs = Object.entries(ROUTES).map(([network, hop]) => [keyOf(network), hop] as const);
const table = Dict.open(encode(pairs, { format: "dense" }));

for (const address of Deno.args) {
  console.log(`${address} -> ${table.longestPrefix(keyOf(address))?.[1]}`);
}
