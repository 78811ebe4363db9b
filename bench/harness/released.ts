import { CACHE, exists, ROOT, run } from "./system.ts";

/** The release that a figure is compared with, where no peer does the same job. */
export const RELEASE = "ac87ce3";

/** The folder of that release's source, taken from the clone's history on first use. */
export async function releasedSource(): Promise<string> {
  const folder = `${CACHE}/${RELEASE}`;
  if (await exists(`${folder}/mod.ts`)) return folder;
  await Deno.mkdir(folder, { recursive: true });
  await run(["git", "archive", "--output", `${folder}.tar`, RELEASE], ROOT);
  await run(["tar", "-xf", `${folder}.tar`, "-C", folder]);
  await Deno.remove(`${folder}.tar`);
  return folder;
}
