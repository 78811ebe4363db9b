// The runtimes whose `fetch` needs care. No feature test shows these differences without a request.

function userAgent(): string {
  return (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent ?? "";
}

/** A page or one of its workers, where requests pass through an HTTP cache. */
export function isBrowser(): boolean {
  return userAgent().startsWith("Mozilla/");
}

export function isBun(): boolean {
  return "Bun" in globalThis;
}

/**
 * Cloudflare Workers and hosts built on it, where I/O belongs to one request and dies with it. Old
 * compatibility dates have no `navigator`.
 */
export function isWorkerd(): boolean {
  return userAgent() === "Cloudflare-Workers" || "EdgeRuntime" in globalThis ||
    "WebSocketPair" in globalThis;
}
