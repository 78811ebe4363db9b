import type { Port } from "../runtime/mod.ts";

/**
 * Posts plain data. Left to itself, a port would copy the whole buffer behind each typed array, and
 * more than once; so just the array's own items are copied here, and that copy is handed over.
 */
export function postCopy(port: Port, message: unknown): void {
  const buffers: ArrayBuffer[] = [];
  const copy = (value: unknown): unknown => {
    if (ArrayBuffer.isView(value)) {
      const items = (value as Uint8Array).slice();
      buffers.push(items.buffer);
      return items;
    }
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, copy(part)]));
  };
  port.post(copy(message), buffers);
}
