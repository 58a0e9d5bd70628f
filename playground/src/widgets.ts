// Small controls. Strings only ever become text.

import type { Engine } from "./engine";
import { byId, make, onKeys } from "./explorer";

export type Choices = [value: string, label: string][];

/** Work that ends sooner than this does not make the Stop button flicker. */
const NOTICEABLE_MILLISECONDS = 200;

export function button(label: string, action: () => unknown, className = ""): HTMLButtonElement {
  const element = make("button", className, label);
  element.type = "button";
  element.addEventListener("click", () => void action());
  return element;
}

export function select(label: string, choices: Choices): HTMLSelectElement {
  const element = make("select", "", ...choices.map(([value, text]) => new Option(text, value)));
  element.ariaLabel = label;
  return element;
}

/** A field for code, in which a phone corrects nothing. */
export function codeField<Tag extends "input" | "textarea">(tag: Tag, placeholder = ""): HTMLElementTagNameMap[Tag] {
  const element = make(tag, "code");
  Object.assign(element, { placeholder, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  element.setAttribute("autocorrect", "off");
  return element;
}

export function labelled(label: string, control: HTMLElement): HTMLLabelElement {
  return make("label", "", make("span", "", label), control);
}

/** A row of controls with a button, which Enter in one of them presses too. */
export function form(controls: HTMLElement[], label: string, action: () => unknown): HTMLFormElement {
  const element = make("form", "controls", ...controls, make("button", "primary", label));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    void action();
  });
  return element;
}

export function stopButton(engine: Engine): HTMLButtonElement {
  const element = button("Stop", () => engine.stop());
  element.disabled = true;
  let timer = 0;
  engine.addEventListener("change", () => {
    if (engine.isBusy) {
      timer ||= setTimeout(() => (element.disabled = false), NOTICEABLE_MILLISECONDS);
    } else {
      clearTimeout(timer);
      timer = 0;
      if (document.activeElement === element) (element.previousElementSibling as HTMLElement).focus();
      element.disabled = true;
    }
  });
  return element;
}

/** A box that scrolls, by the keyboard too. */
export function region(label: string, className: string): HTMLElement {
  return Object.assign(make("div", className), { role: "region", ariaLabel: label, tabIndex: 0 });
}

/** Says something in the footer, and so to a screen reader. */
export function announce(text: string): void {
  byId("status").textContent = text;
}

/** letc's messages start in lower case and have no full stop. */
export function sentence(message: string): string {
  return message.replace(/^(?!letc)[a-z](?=[a-z ])/, (first) => first.toUpperCase()).replace(/[^.]$/, "$&.");
}

/** Gives a function that puts off the action until it has not been called for a while. */
export function debounced(milliseconds: number, action: () => unknown): () => void {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

/** Gives a function that starts the work, or if it is under way has it done once more afterwards. */
export function oneAtATime(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | null = null;
  let isWanted = false;
  async function loop(): Promise<void> {
    while (isWanted) {
      isWanted = false;
      await work();
    }
  }
  return () => {
    isWanted = true;
    return (running ??= loop().finally(() => (running = null)));
  };
}

export interface Tab {
  title: string;
  element: HTMLElement;
}

let tabCount = 0;

/** A row of tabs. Several of them may share an element. */
export class Tabs<Each extends Tab> {
  readonly list = make("div", "tabs");
  opened: Each;
  private readonly buttons: HTMLButtonElement[];

  constructor(
    label: string,
    readonly tabs: Each[],
    private readonly onOpen: (tab: Each) => void,
  ) {
    this.opened = tabs[0];
    this.buttons = tabs.map((tab) => button(tab.title, () => this.open(tab)));
    for (const each of this.buttons) Object.assign(each, { role: "tab", id: `tab-${tabCount++}` });
    Object.assign(this.list, { role: "tablist", ariaLabel: label }).append(...this.buttons);
    const go = (index: number): void => {
      this.open(tabs[(index + tabs.length) % tabs.length]);
      this.buttons[tabs.indexOf(this.opened)].focus();
    };
    onKeys(this.list, {
      ArrowLeft: () => go(tabs.indexOf(this.opened) - 1),
      ArrowRight: () => go(tabs.indexOf(this.opened) + 1),
      Home: () => go(0),
      End: () => go(-1),
    });
    this.show();
  }

  open(tab: Each): void {
    this.opened = tab;
    this.show();
    this.onOpen(tab);
  }

  private show(): void {
    this.tabs.forEach((tab, index) => {
      const isOpen = tab === this.opened;
      Object.assign(this.buttons[index], { ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 });
      Object.assign(tab.element, { role: "tabpanel", hidden: tab.element !== this.opened.element });
      if (isOpen) tab.element.setAttribute("aria-labelledby", this.buttons[index].id);
    });
  }
}
