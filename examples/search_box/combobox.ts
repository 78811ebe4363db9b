// An editable combobox with a list, as the ARIA Authoring Practices describe it. Focus stays in the
// input, and `aria-activedescendant` names the option that the arrow keys have reached.
//
// While a search runs, the list still shows the last one's options so that it does not flicker, but
// none of them can be reached. The keys that work the list wait, and then act on the new options.

/// <reference lib="dom" />

export interface Option {
  readonly text: string;
  /** The parts of the text to highlight, as rising ranges. */
  readonly matches: readonly (readonly [start: number, end: number])[];
  readonly detail: string;
}

export type Source = (query: string, signal: AbortSignal) => Promise<Option[]>;

type ListKey = "ArrowDown" | "ArrowUp" | "Enter";

const NONE = -1;
const FAILURE = "Suggestions are not available right now. Type again to retry.";
const OFFLINE = "You seem to be offline. Type again once you are connected.";

export class Combobox {
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  readonly #status: HTMLElement;
  readonly #source: Source;
  #options: readonly Option[] = [];
  #active: number = NONE;
  /** The search that is running, and the keys that were pressed since it began. */
  #pending: { readonly controller: AbortController; readonly keys: ListKey[] } | undefined;

  constructor(input: HTMLInputElement, list: HTMLElement, status: HTMLElement, source: Source) {
    this.#input = input;
    this.#list = list;
    this.#status = status;
    this.#source = source;
    input.addEventListener("input", () => this.#update());
    input.addEventListener("keydown", (event) => this.#press(event));
    input.addEventListener("blur", () => this.#close(""));
    // A press on the list would take the focus, and so close the list before the click.
    list.addEventListener("mousedown", (event) => event.preventDefault());
    // Someone may have started to type before this script arrived.
    if (input.value !== "") this.#update();
  }

  /** Searches for the input's text. An answer is shown only if nothing has been asked since. */
  async #update(keys: ListKey[] = []): Promise<void> {
    this.#pending?.controller.abort();
    const controller = new AbortController();
    const { signal } = controller;
    this.#pending = { controller, keys };
    this.#showSearching();
    try {
      const options = await this.#source(this.#input.value, signal);
      if (signal.aborted) return;
      const { length } = options;
      this.#show(options, length === 1 ? "1 suggestion" : `${length || "No"} suggestions`);
      for (const key of keys) this.#act(key);
    } catch (error) {
      if (signal.aborted) return;
      // The cause is for whoever runs the site. A visitor can do nothing with it.
      console.error(error);
      this.#show([], navigator.onLine ? FAILURE : OFFLINE);
    }
  }

  #press(event: KeyboardEvent): void {
    // While an input method composes a character, these keys are its own.
    if (event.isComposing) return;
    const { key } = event;
    const waiting = this.#pending?.keys;
    const isClosed = !waiting && this.#options.length === 0;
    if (key === "ArrowDown" || key === "ArrowUp") {
      // With Alt, an arrow opens the list and reaches no option.
      const keys: ListKey[] = event.altKey ? [] : [key];
      if (isClosed) this.#update(keys);
      else if (waiting) waiting.push(...keys);
      else this.#act(key);
    } else if (key === "Enter" && waiting?.length) {
      waiting.push(key);
    } else if (key === "Enter" && this.#active !== NONE) {
      this.#act(key);
    } else if (key === "Escape") {
      if (isClosed) this.#input.value = "";
      this.#close("");
    } else {
      if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) {
        waiting?.splice(0);
        this.#activate(NONE);
      }
      return;
    }
    event.preventDefault();
  }

  #act(key: ListKey): void {
    const count = this.#options.length;
    if (count === 0) return;
    if (key === "ArrowDown") this.#activate((this.#active + 1) % count);
    else if (key === "ArrowUp") this.#activate((this.#active > 0 ? this.#active : count) - 1);
    else this.#choose(this.#options[this.#active]);
  }

  #choose({ text, detail }: Option): void {
    this.#input.value = text;
    this.#close(detail ? `Chosen: ${text} (${detail})` : `Chosen: ${text}`);
  }

  #close(status: string): void {
    this.#pending?.controller.abort();
    this.#show([], status);
  }

  #showSearching(): void {
    this.#list.setAttribute("aria-busy", "true");
    for (const row of Array.from(this.#list.children)) row.setAttribute("aria-disabled", "true");
    this.#status.textContent = "Searching…";
    this.#activate(NONE);
  }

  #show(options: readonly Option[], status: string): void {
    this.#pending = undefined;
    this.#options = options;
    this.#list.removeAttribute("aria-busy");
    this.#list.replaceChildren(...options.map((option, index) => this.#render(option, index)));
    this.#list.hidden = options.length === 0;
    this.#input.setAttribute("aria-expanded", String(options.length > 0));
    this.#status.textContent = status;
    this.#activate(NONE);
  }

  /** Texts go in as text, never as markup, and `bdi` keeps each one's direction to itself. */
  #render(option: Option, index: number): HTMLElement {
    const row = document.createElement("li");
    row.id = `${this.#list.id}-${index}`;
    row.setAttribute("role", "option");
    row.append(
      element("bdi", "text", ...highlighted(option)),
      element("bdi", "detail", option.detail),
    );
    row.addEventListener("click", () => {
      if (!this.#pending) this.#choose(option);
    });
    return row;
  }

  #activate(index: number): void {
    this.#active = index;
    const rows = Array.from(this.#list.children);
    rows.forEach((row, i) => row.setAttribute("aria-selected", String(i === index)));
    if (index === NONE) return this.#input.removeAttribute("aria-activedescendant");
    this.#input.setAttribute("aria-activedescendant", rows[index].id);
    rows[index].scrollIntoView({ block: "nearest" });
  }
}

/** The parts of an option's text, with a `mark` around each match. */
function highlighted({ text, matches }: Option): (string | HTMLElement)[] {
  const parts: (string | HTMLElement)[] = [];
  let at = 0;
  for (const [start, end] of matches) {
    parts.push(text.slice(at, start), element("mark", "match", text.slice(start, end)));
    at = end;
  }
  return [...parts, text.slice(at)];
}

function element(tag: string, className: string, ...parts: (string | Node)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...parts);
  return made;
}
