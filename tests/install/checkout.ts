import { cpSync } from "node:fs";
import { basename } from "node:path";
import { ROOT } from "../../tools/project.ts";

const NOT_IN_A_CLONE = [".git", ".cache", "coverage", "dist", "node_modules"];

/** Copies the checkout as it stands into a folder, and returns the copy's path. */
export function copyCheckout(folder: string) {
  const copy = `${folder}/clone`;
  const filter = (path: string) => path === ROOT || !NOT_IN_A_CLONE.includes(basename(path));
  cpSync(ROOT, copy, { recursive: true, filter });
  return copy;
}
