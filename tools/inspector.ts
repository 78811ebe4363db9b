// Builds the inspector as one page: dist/inspector.html, or the path given.

import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { bundle, ROOT } from "./project.ts";

const STYLES = ["base", "frame", "notices", "overview", "browser", "grid", "detail"];

const read = (path: string): string => Deno.readTextFileSync(`${ROOT}inspector/${path}`);

async function script(path: string): Promise<string> {
  const code = await bundle(
    `${ROOT}inspector/${path}`,
    "--platform=browser",
    "--format=iife",
    "--minify",
  );
  if (/<(\/script|!--)/i.test(code)) throw new Error(`Cannot inline ${path}: it holds markup`);
  return code;
}

function hash(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

// A browser hashes the text with its line ends as line feeds.
const styles = STYLES.map((name) => read(`styles/${name}.css`)).join("\n").replaceAll("\r", "");
const [page, worker] = await Promise.all([script("page/main.ts"), script("worker/main.ts")]);

/** Nothing may be fetched or sent, and only our own script and styles apply. Workers inherit it. */
const policy = [
  "default-src 'none'",
  `script-src ${hash(page)}`,
  `style-src ${hash(styles)}`,
  "worker-src blob:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const parts: Record<string, string> = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
  styles: `<style>${styles}</style>`,
  scripts: `<script id="worker" type="text/plain">${worker}</script><script>${page}</script>`,
};
const [output = `${ROOT}dist/inspector.html`] = Deno.args;
Deno.mkdirSync(dirname(output), { recursive: true });
Deno.writeTextFileSync(
  output,
  read("index.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]),
);
console.log(output);
