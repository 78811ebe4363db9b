// Lets the layers above reach the store behind a public object, without making it public.

import type { Store } from "./store.ts";

let stores: WeakMap<object, Store> | undefined;

export function attach(owner: object, store: Store): void {
  (stores ??= new WeakMap()).set(owner, store);
}

export function storeOf(owner: object): Store | undefined {
  return stores?.get(owner);
}
