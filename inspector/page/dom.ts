/// <reference lib="dom" />

// Every string reaches the page as a text node: nothing here parses markup.

import type { EscapedText } from "../escaped_text.ts";

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element(
  tag: string,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function nodesOf(shown: EscapedText): DocumentFragment {
  const nodes = document.createDocumentFragment();
  shown.forEach((part, i) => {
    nodes.append(i % 2 ? element("span", part[0] === "\\" ? "mark escape" : "mark", part) : part);
  });
  return nodes;
}
