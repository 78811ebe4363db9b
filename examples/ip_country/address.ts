// Addresses as numbers and as keys. IPv4 lies within IPv6, at ::ffff:0:0, so one table holds both.

const IPV4 = /^((25[0-5]|(2[0-4]|1\d|[1-9]|)\d)(\.(?!$)|$)){4}$/;
const GROUPS = 8;

/** The number of an IPv4 or IPv6 address, or `undefined` if the text is neither. */
export function parseAddress(text: string): bigint | undefined {
  const url = `http://[${IPV4.test(text) ? `::ffff:${text}` : text}]`;
  if (!/^[\da-f:.]+$/i.test(text) || !URL.canParse(url)) return undefined;
  // A URL spells its address in groups of hex digits, with at most one `::` for groups of zero.
  const [head, tail = []] = new URL(url).hostname.slice(1, -1).split("::")
    .map((part) => part ? part.split(":") : []);
  const groups = [...head, ...Array(GROUPS - head.length - tail.length).fill("0"), ...tail];
  return BigInt(`0x${groups.map((group) => group.padStart(4, "0")).join("")}`);
}

/** Highest byte first, so that keys sort as addresses do. */
export function keyOf(address: bigint): Uint8Array {
  const key = new DataView(new ArrayBuffer(16));
  key.setBigUint64(0, address >> 64n);
  key.setBigUint64(8, address);
  return new Uint8Array(key.buffer);
}
