// A Vite plugin that packs chosen JSON files. `import data from "./big.json"` stays as it is, and so
// do its types, but the page fetches a dense file and `data` is a view of it: nothing is parsed.

import { Buffer } from "node:buffer";
import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { encodeJsonText } from "@trp/triepack/json";

/** Marks the modules that this plugin makes. Their ids must not end in `.json`, which Vite parses. */
const SUFFIX = ".packed.js";

/** The part of Vite's plugin context that is used here. */
interface Context {
  readonly environment: { readonly mode: string };
  addWatchFile(path: string): void;
  emitFile(asset: { type: "asset"; name: string; source: Uint8Array }): string;
}

/** Packs each JSON file that is imported by a relative path that matches `pattern`. */
export function packJson(pattern: RegExp) {
  return {
    name: "triepack:pack-json",
    enforce: "pre" as const,

    resolveId(source: string, importer?: string): string | undefined {
      if (!importer || !source.startsWith(".") || !pattern.test(source)) return undefined;
      return `\0${resolve(dirname(importer), source)}${SUFFIX}`;
    },

    async load(this: Context, id: string): Promise<string | undefined> {
      if (!id.startsWith("\0") || !id.endsWith(SUFFIX)) return undefined;
      const path = id.slice(1, -SUFFIX.length);
      this.addWatchFile(path);
      const source = encodeJsonText(await readFile(path), { format: "dense", keyOrder: "source" });
      const name = `${basename(path, ".json")}.trp`;
      // The development server emits no files, so there the bytes go in the module itself.
      const url = this.environment.mode === "build"
        ? `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: "asset", name, source })}`
        : `"data:application/octet-stream;base64,${Buffer.from(source).toString("base64")}"`;
      return `
        import { JsonDocument } from "@trp/triepack/json";
        const response = await fetch(${url});
        if (!response.ok) throw new Error(\`Cannot fetch \${response.url}: \${response.status}\`);
        export default JsonDocument.open(await response.arrayBuffer()).view();`;
    },
  };
}
