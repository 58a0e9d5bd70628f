// A pane whose buttons rewrite the text, and which shows how the latest of them did it.

import { undo } from "@codemirror/commands";

import { make } from "./explorer";
import { Results, blocks } from "./results";
import { type Choices, announce, button } from "./widgets";
import { withExtension } from "./work/work";
import type { Pane, Workspace } from "./workspace";

export class TransformPane implements Pane {
  readonly title = "Transform";
  readonly element: HTMLElement;
  private readonly results = new Results("The working", "Each button rewrites the text, and Undo takes that back.");
  /** The text that the working leads to. */
  private made = "";

  constructor(
    private readonly workspace: Workspace,
    private readonly ask: "transform" | "convert",
    forms: Choices,
  ) {
    const buttons = forms.map(([form, label]) => button(label, () => this.apply(form, label)));
    const back = button("Undo", () => undo(workspace.editor.view));
    this.element = make("div", "column", make("div", "controls", ...buttons, back), this.results.element);
  }

  reset(): void {
    this.results.clear();
  }

  refresh(): void {
    if (this.made !== this.workspace.editor.source.text) this.results.clear();
  }

  private async apply(form: string, label: string): Promise<void> {
    const { editor, engine } = this.workspace;
    const isCurrent = editor.watch();
    this.made = editor.source.text;
    const rewritten = await this.results.await(engine.results.askInstead(editor.source, { ask: this.ask, form }));
    if (!rewritten || !isCurrent()) return;
    this.made = rewritten.text;
    editor.replace({ text: this.made, name: withExtension(editor.source.name, this.extensionOf(form)), positions: [] });
    this.results.show(blocks(rewritten.working ?? "<p>The steps are too many to show.</p>"));
    announce(`${label}: done.`);
  }

  /** The result is in letc's own notation, whatever the text was in. */
  private extensionOf(form: string): string {
    if (this.ask === "transform") return "cfg";
    return form === "regex" ? "re" : "fa";
  }
}
