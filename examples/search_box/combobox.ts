// An editable combobox with a list, as the ARIA Authoring Practices describe it. Focus stays in the
// input, and `aria-activedescendant` names the option that the arrow keys have reached.

/// <reference lib="dom" />

export interface Option {
  readonly text: string;
  readonly detail: string;
}

export type Source = (query: string, signal: AbortSignal) => Promise<Option[]>;

const NONE = -1;

export class Combobox {
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  readonly #status: HTMLElement;
  readonly #source: Source;
  #options: readonly Option[] = [];
  #active: number = NONE;
  #search: AbortController | undefined;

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
  async #update(active: "first" | "last" | "none" = "none"): Promise<void> {
    this.#search?.abort();
    const { signal } = this.#search = new AbortController();
    this.#activate(NONE);
    try {
      const options = await this.#source(this.#input.value, signal);
      if (signal.aborted) return;
      const { length } = options;
      this.#show(options, length === 1 ? "1 suggestion" : `${length || "No"} suggestions`);
      if (active !== "none" && length > 0) this.#activate(active === "first" ? 0 : length - 1);
    } catch (error) {
      if (!signal.aborted) this.#show([], (error as Error).message);
    }
  }

  #press(event: KeyboardEvent): void {
    // While an input method composes a character, these keys are its own.
    if (event.isComposing) return;
    const count = this.#options.length;
    if (event.key === "ArrowDown") {
      if (count === 0) this.#update(event.altKey ? "none" : "first");
      else this.#activate((this.#active + 1) % count);
    } else if (event.key === "ArrowUp") {
      if (count === 0) this.#update("last");
      else this.#activate((this.#active > 0 ? this.#active : count) - 1);
    } else if (event.key === "Enter" && this.#active !== NONE) {
      this.#choose(this.#options[this.#active]);
    } else if (event.key === "Escape") {
      if (count === 0) this.#input.value = "";
      this.#close("");
    } else {
      if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) this.#activate(NONE);
      return;
    }
    event.preventDefault();
  }

  #choose({ text, detail }: Option): void {
    this.#input.value = text;
    this.#close(detail ? `Chosen: ${text} (${detail})` : `Chosen: ${text}`);
  }

  #close(status: string): void {
    this.#search?.abort();
    this.#show([], status);
  }

  #show(options: readonly Option[], status: string): void {
    this.#options = options;
    this.#list.replaceChildren(...options.map((option, index) => this.#render(option, index)));
    this.#list.hidden = options.length === 0;
    this.#input.setAttribute("aria-expanded", String(options.length > 0));
    this.#status.textContent = status;
    this.#activate(NONE);
  }

  /**
   * Texts go in as `textContent`, never as markup, and `bdi` keeps each one's direction to itself.
   */
  #render(option: Option, index: number): HTMLElement {
    const row = document.createElement("li");
    row.id = `${this.#list.id}-${index}`;
    row.setAttribute("role", "option");
    for (const className of ["text", "detail"] as const) {
      const textContent = option[className];
      row.append(Object.assign(document.createElement("bdi"), { className, textContent }));
    }
    row.addEventListener("click", () => this.#choose(option));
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
