// What each of the four tabs has: an editor with its toolbar, and panes that follow the text.

import { redo, undo } from "@codemirror/commands";

import { Checker } from "./editor/checker";
import { Editor } from "./editor/editor";
import type { Engine } from "./engine";
import { make } from "./explorer";
import type { Language } from "./protocol";
import { type Tab, Tabs, announce, button, codeField, debounced, labelled, stopButton } from "./widgets";
import { firstExample } from "./work/examples";
import { download, open } from "./work/files";
import { linkTo } from "./work/links";
import { Menu } from "./work/menu";
import * as storage from "./work/storage";
import { type Work, asWork } from "./work/work";

export interface Pane extends Tab {
  /** Called when it is opened, and while it is open after each change of the source. */
  refresh?(): unknown;
  /** Called when other work is loaded. What runs anything must then wait to be asked again. */
  reset?(): void;
  /** Called when another pane is opened. */
  leave?(): void;
  /** What Ctrl+Enter does. */
  run?(): unknown;
}

export interface Surroundings {
  engine: Engine;
  /** Shows work in the tab of its language. */
  show(work: Work): Workspace;
}

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const PAUSE_IN_TYPING = 200;

export class Workspace implements Tab {
  readonly element = make("div", "workspace");
  readonly editor: Editor;
  readonly engine: Engine;
  private readonly checker: Checker;
  private readonly menu: Menu;
  private readonly notice = make("div", "notice");
  private readonly fields = new Map<string, Field>();
  private keptText: string | undefined;
  private panes!: Tabs<Pane>;

  constructor(
    readonly language: Language,
    readonly title: string,
    private readonly surroundings: Surroundings,
  ) {
    this.engine = surroundings.engine;
    this.editor = new Editor(`${title}: the text`);
    this.checker = new Checker(this.editor, this.engine);
    this.menu = new Menu(language, (work) => this.replaceWork(work));
    this.element.classList.add(language);
    Object.assign(this.notice, { role: "alert", hidden: true });
  }

  /** Makes a control's value a part of the work. */
  field<Control extends Field>(name: string, control: Control): Control {
    this.fields.set(name, control);
    control.addEventListener("input", () => this.keep());
    return control;
  }

  /** Puts the parts together, and loads the work of the last visit. */
  assemble(actions: HTMLElement[], panes: Pane[], ...more: HTMLElement[]): this {
    this.panes = new Tabs(`${this.title}: the results`, panes, (opened) => {
      for (const pane of panes) if (pane.element !== opened.element) pane.leave?.();
      this.refresh();
    });
    const toolbar = make("div", "controls toolbar", this.menu.element, ...actions, stopButton(this.engine), ...this.tools());
    const text = make("section", "text", toolbar, this.notice, this.editor.view.dom, this.checker.element);
    const results = make("section", "panes", this.panes.list, ...new Set(panes.map((pane) => pane.element)));
    this.element.append(text, ...more, results);
    this.element.addEventListener("keydown", (event) => this.onKey(event), { capture: true });

    const stored = asWork(storage.read(this.language));
    this.keptText = stored?.text;
    this.load(stored ?? firstExample(this.language));
    this.editor.addEventListener("change", () => this.keep());
    this.editor.addEventListener("change", debounced(PAUSE_IN_TYPING, () => this.refresh()));
    return this;
  }

  get work(): Work {
    const fields = Object.fromEntries([...this.fields].map(([name, control]) => [name, control.value]));
    return { language: this.language, ...this.editor.source, fields };
  }

  /** What it replaces stays in the menu. */
  replaceWork(work: Work): void {
    if (!this.menu.has(this.work)) storage.setAside(this.work);
    this.load(work);
    this.keep();
  }

  /** Few keyboards have the sign. */
  epsilonButton(): HTMLElement {
    const { view } = this.editor;
    const insert = (): void => {
      view.dispatch(view.state.replaceSelection("ε"));
      view.focus();
    };
    return Object.assign(button("ε", insert), { ariaLabel: "Insert ε", title: "Insert ε" });
  }

  open(pane: Pane): void {
    this.panes.open(pane);
  }

  refresh(): void {
    if (!this.element.hidden) this.panes.opened.refresh?.();
  }

  /** Shows something above the text until it is closed; with nothing, closes that. */
  tell(...content: (HTMLElement | string)[]): void {
    this.notice.hidden = !content.some(Boolean);
    const close = button("Close", () => {
      this.tell();
      this.menu.element.focus();
    });
    this.notice.replaceChildren(make("div", "", ...content), make("div", "controls", close));
  }

  private load(work: Work): void {
    this.tell();
    announce("");
    for (const pane of this.panes.tabs) pane.reset?.();
    for (const [name, control] of this.fields) {
      control.value = work.fields[name] ?? "";
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
    }
    this.editor.load(work);
    this.menu.fill(this.work);
  }

  private keep(): void {
    const { work } = this;
    // Another window may have written since this one has.
    const stored = asWork(storage.read(this.language));
    if (stored && stored.text !== this.keptText) storage.setAside(stored);
    storage.write(this.language, work);
    this.keptText = asWork(storage.read(this.language))?.text;
    const showsLink = this.notice.querySelector("input") !== null;
    if (showsLink) this.tell();
    this.menu.follow(work);
  }

  private tools(): HTMLElement[] {
    const picker = Object.assign(make("input", ""), { type: "file", hidden: true });
    picker.addEventListener("change", () => void this.openFile(picker));
    return [
      make("span", "gap"),
      button("Undo", () => undo(this.editor.view)),
      button("Redo", () => redo(this.editor.view)),
      button("Open", () => picker.click()),
      button("Save", () => download(this.work.name, this.work.text)),
      button("Link", () => this.share()),
      picker,
    ];
  }

  private async openFile(picker: HTMLInputElement): Promise<void> {
    const file = picker.files?.[0];
    if (!file) return;
    const { work, message } = await open(file, this.language, this.engine);
    // Otherwise the same file could not be opened twice in a row.
    picker.value = "";
    (work ? this.surroundings.show(work) : this).tell(message);
  }

  private async share(): Promise<void> {
    const link = Object.assign(codeField("input"), { readOnly: true, value: await linkTo(this.work) });
    this.tell(labelled("A link to this work", link));
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      announce("The link is copied.");
    } catch {
      announce("The link is selected, ready to be copied.");
    }
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    const pane = [this.panes.opened, ...this.panes.tabs].find((each) => "run" in each);
    if (!pane) return;
    if (pane !== this.panes.opened) this.open(pane);
    pane.run?.();
  }
}
