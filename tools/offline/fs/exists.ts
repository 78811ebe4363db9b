// An adapter, not @std/fs itself: its `exists`, without the options, for machines that cannot
// reach JSR.

export function exists(path: string | URL): Promise<boolean> {
  return Deno.stat(path).then(() => true, falseIfMissing);
}

export function existsSync(path: string | URL): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch (error) {
    return falseIfMissing(error);
  }
}

function falseIfMissing(error: unknown): false {
  if (error instanceof Deno.errors.NotFound) return false;
  throw error;
}
