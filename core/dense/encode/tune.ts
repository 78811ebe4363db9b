// deno-lint-ignore-file
export const T: any = (globalThis as any).TUNE ?? {};
let last = 0;
export function lap(name: string, ...more: unknown[]) {
  if (T.log) {
    const t = performance.now();
    console.log("  ", name, (t - last).toFixed(0) + "ms", ...more);
    last = t;
  }
}
