import { exists } from "@std/fs/exists";
import { NPM } from "../harness/corpora.ts";
import { probe } from "../harness/probe.ts";
import { figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

const MMDB = `${NPM}/@ip-location-db/geo-whois-asn-country-mmdb/geo-whois-asn-country-ipv4.mmdb`;

export async function floor(bench: Workbench): Promise<string[]> {
  if (!bench.wants("ip")) return [];
  const header = ["Reader", "Query", "Bytes", "Query, ns", "Over mmdb-lib"];
  if (!await exists(MMDB)) return [table(header, [["ip"]])];
  const { ranges, bytes, mmdbBytes, ns } = await probe("addresses", "floor", { file: MMDB });
  const row = (
    reader: string,
    query: string,
    size: number,
    time: number,
  ) => [reader, query, whole(size), figure(time), figure(time / ns.mmdb)];
  return [
    `${whole(ranges)} ranges of IPv4 addresses with their countries, and random addresses.`,
    table(header, [
      row("mmdb-lib", "`get` of text", mmdbBytes, ns.mmdb),
      row("mmdb-lib with a cache", "`get` of text", mmdbBytes, ns.mmdbCached),
      row("dense", "`floor` of 4 bytes", bytes, ns.floor),
      row("dense", "parse text, then `floor`", bytes, ns.floorOfText),
    ]),
  ];
}
