import { Dict, encodeKeys } from "../mod.ts";
import { FORMATS } from "./harness/formats.ts";
import { words } from "./harness/generated.ts";

// Without the checksum, the two sizes should open in about the same time.
for (const count of [1000, 100_000]) {
  const keys = words(count);
  const key = keys[count / 2];
  const text = JSON.stringify(keys);
  const group = `open and find one of ${count.toLocaleString("en-US")} words`;

  Deno.bench("JSON.parse into a Set", { group, baseline: true }, () => {
    void new Set(JSON.parse(text)).has(key);
  });
  for (const format of FORMATS) {
    const bytes = encodeKeys(keys, { format });
    Deno.bench(format, { group }, () => void Dict.open(bytes).has(key));
    Deno.bench(`${format}, without the checksum`, { group }, () => {
      void Dict.open(bytes, { verify: false }).has(key);
    });
  }
}
