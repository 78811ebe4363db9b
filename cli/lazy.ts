// The modules that a lookup loads only if it needs them, since each one adds to its start-up.
//
// Deno reads every module that a plain `import("…")` can reach before it runs the first line, which
// for the whole command costs half as much again as an empty script. `as string` hides a specifier
// from that walk, here and in registry.ts. `deno bundle` strips the types first and so still finds
// it; `deno compile` does not, and must be given the bundle.

export const lazy = {
  classic: (): Promise<typeof import("../core/classic/store.ts")> =>
    import("../core/classic/store.ts" as string),
  dense: (): Promise<typeof import("../core/dense/store.ts")> =>
    import("../core/dense/store.ts" as string),
  paged: (): Promise<typeof import("./io/paged.ts")> => import("./io/paged.ts" as string),
  paths: (): Promise<typeof import("./paths.ts")> => import("./paths.ts" as string),
  manyKeys: (): Promise<typeof import("./print/many_keys.ts")> =>
    import("./print/many_keys.ts" as string),
};
