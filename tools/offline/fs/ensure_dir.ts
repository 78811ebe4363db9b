// An adapter, not @std/fs itself: its `ensureDir`, for machines that cannot reach JSR.

export function ensureDir(folder: string | URL): Promise<void> {
  return Deno.mkdir(folder, { recursive: true });
}

export function ensureDirSync(folder: string | URL): void {
  Deno.mkdirSync(folder, { recursive: true });
}
