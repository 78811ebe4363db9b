import { decodeTcv3, encodeTcv3, formatTcv3Text, parseTcv3Text } from "../../codecs/mod.ts";
import { type Actions, conversion, decoding } from "./action.ts";

export const tcv3: Actions = {
  encode: conversion("binary", [], () => (text) => encodeTcv3(parseTcv3Text(text))),
  decode: decoding((file, options) => formatTcv3Text(decodeTcv3(file, options))),
};
