// Each export is a target, and its name is the one that `--target` takes.

export { bits } from "./bits.ts";
export { radix, tcv3, tcv3Text, traksht2, traksht2Table, treezip } from "./codecs.ts";
export { classic, dense } from "./dict.ts";
export { document } from "./document.ts";
export { changes, jsonStream } from "./json_stream.ts";
export { json } from "./json_text.ts";
export { path } from "./path.ts";
export { pattern } from "./pattern.ts";
export { remote } from "./remote.ts";
export { fuzzy, glob } from "./search.ts";
export { split } from "./split.ts";
export { suggest } from "./suggest.ts";
export { table } from "./table.ts";
