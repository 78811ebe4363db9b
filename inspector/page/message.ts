// Draws an error or a warning. Each way out that it advises is a control, which takes that way.

import type { Message, Remedy, Settings } from "../protocol.ts";
import { settingOf } from "../settings.ts";
import { element, textOf } from "./dom.ts";

const MESSAGE_LENGTH = 600;

/** Opens a file again, with these settings changed. */
export type Retry = (changes: Settings) => void;

export function drawMessage(message: Message, retry: Retry): Node[] {
  return message.map((part) => {
    if (typeof part === "string") return textOf(part, MESSAGE_LENGTH);
    return part.asks ? drawField(part, part.asks, retry) : drawButton(part, retry);
  });
}

function drawButton({ label, settings }: Remedy, retry: Retry): HTMLElement {
  const button = element("button", "remedy", textOf(label));
  button.onclick = () => retry(settings);
  return button;
}

function drawField({ label, settings }: Remedy, name: keyof Settings, retry: Retry): HTMLElement {
  const input = Object.assign(element("input", ""), { type: "text", required: true, size: 8 });
  input.autocapitalize = "off";
  if (name === "skipLines") Object.assign(input, { pattern: "\\d+", inputMode: "numeric" });
  if (name === "delimiter") {
    Object.assign(input, { pattern: ".|tab|space", title: "One character, tab or space" });
  }
  const form = element(
    "form",
    "remedy",
    element("label", "", textOf(label), " ", input),
    element("button", "", "Apply"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    retry({ ...settings, ...settingOf(name, input.value) });
  };
  return form;
}
