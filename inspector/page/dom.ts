/// <reference lib="dom" />

// Every string reaches the page as a text node: nothing here parses markup.

import { type EscapedText, show } from "../escaped_text.ts";

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Text that may hold a user's, with what cannot be seen spelled out. */
export function textOf(text: string, limit?: number): DocumentFragment {
  return nodesOf(show(text, limit));
}

export function nodesOf(shown: EscapedText): DocumentFragment {
  const nodes = document.createDocumentFragment();
  shown.forEach((part, i) => {
    nodes.append(i % 2 ? element("span", part[0] === "\\" ? "mark escape" : "mark", part) : part);
  });
  return nodes;
}
