export const FORMAT = "radix tree";
export const MAGIC = "RDX1";
export const SPACE = 0x20;
