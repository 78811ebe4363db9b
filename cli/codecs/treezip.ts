import { decodeTreezip, encodeTreezip } from "../../codecs/mod.ts";
import { type Actions, conversion, decoding } from "./action.ts";

export const treezip: Actions = {
  encode: conversion("binary", ["address-bits", "history-bits"], (args) => {
    const addressBits = args.integer("address-bits", 0, 255);
    const historyBits = args.integer("history-bits", 0, 255);
    return (data) => encodeTreezip(data, { addressBits, historyBits });
  }),
  decode: decoding(decodeTreezip),
};
