import type { Registry } from "./command.ts";

export const COMMANDS: Registry = {
  info: {
    group: "Inspection",
    summary: "Show a file's header, and where its bytes go",
    load: () => import("./commands/info.ts"),
  },
  list: {
    group: "Inspection",
    summary: "List the keys with their types and values, or a table's rows",
    load: () => import("./commands/list.ts"),
  },
  dump: {
    group: "Inspection",
    summary: "Show the header in hex, and each section",
    load: () => import("./commands/dump.ts"),
  },
  validate: {
    group: "Inspection",
    summary: "Check the checksums and the whole structure",
    load: () => import("./commands/validate.ts"),
  },
  diff: {
    group: "Inspection",
    summary: "Show the keys that were added, changed and removed",
    load: () => import("./commands/diff.ts"),
  },
  get: {
    group: "Lookup",
    summary: "Look up a key, a row, or a path in a JSON document",
    load: () => import("./commands/get.ts"),
  },
  query: {
    group: "Lookup",
    summary: "Filter, sort and count the rows of a table",
    load: () => import("./commands/query.ts"),
  },
  search: {
    group: "Lookup",
    summary: "List the keys that start with a prefix",
    load: () => import("./commands/search.ts"),
  },
  fuzzy: {
    group: "Lookup",
    summary: "List the keys within a few edits of a query, nearest first",
    load: () => import("./commands/fuzzy.ts"),
  },
  match: {
    group: "Lookup",
    summary: "List the keys that match a glob",
    load: () => import("./commands/match.ts"),
  },
  select: {
    group: "Lookup",
    summary: "List the values at every path that fits a pattern",
    load: () => import("./commands/select.ts"),
  },
  suggest: {
    group: "Lookup",
    summary: "Complete or correct a query, best match first",
    load: () => import("./commands/suggest.ts"),
  },
  encode: {
    group: "Conversion",
    summary: "Pack JSON, JSON Lines, a word list, CSV or TSV",
    load: () => import("./commands/encode.ts"),
  },
  decode: {
    group: "Conversion",
    summary: "Unpack to JSON, JSON Lines, a word list, CSV or TSV",
    load: () => import("./commands/decode.ts"),
  },
  merge: {
    group: "Conversion",
    summary: "Combine files, or convert one between formats",
    load: () => import("./commands/merge.ts"),
  },
  patch: {
    group: "Conversion",
    summary: "Apply changes to a file, as 'diff --json' prints them",
    load: () => import("./commands/patch.ts"),
  },
  codec: {
    group: "Conversion",
    summary: "Run a companion codec",
    load: () => import("./commands/codec.ts"),
  },
  embed: {
    group: "Deployment",
    summary: "Turn a file into a TypeScript module or a C array",
    load: () => import("./commands/embed.ts"),
  },
  split: {
    group: "Deployment",
    summary: "Cut a file into parts that any static host can serve",
    load: () => import("./commands/split.ts"),
  },
  serve: {
    group: "Deployment",
    summary: "Answer lookups over HTTP",
    load: () => import("./commands/serve.ts"),
  },
  help: {
    group: "General",
    summary: "Show the commands, or one command's flags",
    load: async () => ({ command: (await import("./commands/help.ts")).helpFor(COMMANDS) }),
  },
  version: {
    group: "General",
    summary: "Print the version",
    load: () => import("./commands/version.ts"),
  },
};
