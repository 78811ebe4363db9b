import { decodeRadix, encodeRadix, findRadixWord } from "../../codecs/mod.ts";
import { EXIT_NOT_FOUND } from "../errors.ts";
import { type Actions, conversion, decoding, withFile } from "./action.ts";

export const radix: Actions = {
  encode: conversion("binary", [], () => encodeRadix),
  decode: decoding(decodeRadix),
  find: {
    operands: ["FILE", "WORD"],
    flags: ["json", "max-bytes"],
    async run([path, word], args, shell) {
      const options = { maxBytes: args.integer("max-bytes") };
      const positions = await withFile(path, shell, (file) => findRadixWord(file, word, options));
      if (positions.length === 0) {
        shell.note(`trp: word '${word}' not found`);
        return EXIT_NOT_FOUND;
      }
      shell.print(args.has("json") ? JSON.stringify(positions) : positions.join("\n"));
    },
  },
};
