// The tab for attribute grammars.

import { plainColours } from "./editor/checker";
import { make } from "./explorer";
import { Terminal } from "./let/console";
import { Results } from "./results";
import { codeField, debounced, form, labelled } from "./widgets";
import { type Pane, type Surroundings, Workspace } from "./workspace";

const PAUSE_IN_TYPING = 300;

export function attributesTab(surroundings: Surroundings): Workspace {
  const workspace = new Workspace("attributes", "Attribute grammars", surroundings);
  const { editor, engine } = workspace;
  editor.extensions.push(plainColours);
  const analysis = new Results("Analysis");
  const refresh = (): Promise<void> => analysis.showDocument(engine.results.askInstead(editor.source, { ask: "analyse" }));
  const analysisPane = { title: "Analysis", element: make("div", "column", analysis.element), refresh };
  return workspace.assemble([workspace.epsilonButton()], [new TreePane(workspace), analysisPane]);
}

/** The semantic functions are Let, so the first tree waits for the button. From then on it follows the text. */
class TreePane implements Pane {
  readonly title = "Decorated tree";
  readonly element: HTMLElement;
  private readonly word = codeField("textarea", "ε");
  private readonly results = new Results("Decorated tree", "Type a word and press Decorate.");
  private readonly terminal = new Terminal();
  private isAsked = false;

  constructor(private readonly workspace: Workspace) {
    const controls = form([labelled("Word", workspace.field("word", this.word))], "Decorate", () => this.run());
    this.element = make("div", "column decorated", controls, this.terminal.element, this.results.element);
    this.word.title = "Shift+Enter starts a new line";
    this.word.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey) return;
      event.preventDefault();
      void this.run();
    });
    this.word.addEventListener("input", debounced(PAUSE_IN_TYPING, () => this.refresh()));
  }

  reset(): void {
    if (this.isAsked) this.workspace.engine.results.end({ kind: "replaced" });
    this.isAsked = false;
    this.terminal.clear();
    this.results.clear();
  }

  run(): Promise<void> {
    this.isAsked = true;
    return this.refresh();
  }

  async refresh(): Promise<void> {
    if (!this.isAsked) return;
    const { editor, engine } = this.workspace;
    const pending = engine.results.askInstead(editor.source, { ask: "decorate", word: this.word.value }, this.terminal.add);
    this.terminal.clear();
    await this.results.showDocument(pending);
    this.terminal.draw();
    if ((await pending).kind === "stopped") this.isAsked = false;
  }
}
