// An adapter, not @std/fs itself: its `walk`, for machines that cannot reach JSR. It never follows
// a symbolic link, which is the real one's default.

import { basename, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

export interface WalkEntry extends Deno.DirEntry {
  path: string;
}

export interface WalkOptions {
  maxDepth?: number;
  includeFiles?: boolean;
  includeDirs?: boolean;
  includeSymlinks?: boolean;
  exts?: string[];
  match?: RegExp[];
  skip?: RegExp[];
}

export async function* walk(
  root: string | URL,
  options: WalkOptions = {},
): AsyncIterableIterator<WalkEntry> {
  const { maxDepth = Infinity, exts, match, skip = [] } = options;
  const { includeFiles = true, includeDirs = true, includeSymlinks = true } = options;
  const matches = (path: string, patterns: RegExp[]): boolean =>
    patterns.some((pattern) => path.search(pattern) >= 0);
  const wanted = (path: string): boolean =>
    !matches(path, skip) && (!match || matches(path, match)) &&
    (!exts || exts.some((ext) => path.endsWith(ext.replace(/^\.?/, "."))));

  const folder = root instanceof URL ? fileURLToPath(root) : root;
  if (maxDepth >= 0 && includeDirs && wanted(folder)) {
    const path = normalize(folder);
    const { isFile, isDirectory, isSymlink } = await Deno.stat(path);
    yield { path, name: basename(path), isFile, isDirectory, isSymlink };
  }
  if (maxDepth < 1 || matches(folder, skip)) return;
  for await (const entry of Deno.readDir(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory) yield* walk(path, { ...options, maxDepth: maxDepth - 1 });
    else if ((entry.isSymlink ? includeSymlinks : includeFiles) && wanted(path)) {
      yield { path, ...entry };
    }
  }
}
