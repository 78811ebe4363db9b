// A file's bytes as source code.

import { hexOf } from "./hex.ts";

/** A multiple of three, so that each line is base64 without padding. */
const BASE64_LINE_BYTES = 72;
const C_LINE_BYTES = 16;

const BANNER = "Made by `trp embed`; do not edit.";

/** A module with no imports and no type syntax, so it is both TypeScript and JavaScript. */
export function* moduleText(bytes: Uint8Array): Generator<string> {
  yield `// ${BANNER}\n// deno-fmt-ignore-file\n\nconst text = atob(\`\n`;
  for (const line of slices(bytes, BASE64_LINE_BYTES)) {
    yield `${btoa(String.fromCharCode(...line))}\n`;
  }
  yield `\`);

/** A TriePack file, for the \`open\` of \`Dict\`, \`JsonDocument\`, \`Table\` or \`Suggester\`. */
const bytes = new Uint8Array(text.length);
for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);

export default bytes;
`;
}

/** A constant array on an 8-byte boundary, for C99 and later, and for C++. */
export function* arrayText(bytes: Uint8Array, name: string): Generator<string> {
  yield `/* ${BANNER} */

#include <stddef.h>

#if defined(__cplusplus)
extern const size_t ${name}_len;
alignas(8) extern
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
_Alignas(8)
#elif defined(_MSC_VER)
__declspec(align(8))
#else
__attribute__((aligned(8)))
#endif
const unsigned char ${name}[${bytes.length}] = {
`;
  for (const line of slices(bytes, C_LINE_BYTES)) {
    yield ` ${hexOf(line).replace(/../g, " 0x$&,")}\n`;
  }
  yield `};\n\nconst size_t ${name}_len = ${bytes.length};\n`;
}

function* slices(bytes: Uint8Array, length: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}
