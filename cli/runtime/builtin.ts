/**
 * One of Node's built-in modules, such as `node:fs`. A bundle would run an `import` of it at the
 * start of every command, whereas this loads it when it is first needed.
 */
export const builtin =
  ((name: string) =>
    globalThis.process.getBuiltinModule(name)) as typeof globalThis.process.getBuiltinModule;
