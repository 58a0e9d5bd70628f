// Checking the text as it is typed: its colours, and its problems with their mends.

import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate, keymap } from "@codemirror/view";

import type { Engine } from "../engine";
import { make } from "../explorer";
import type { Problem } from "../protocol";
import { explain } from "../results";
import { announce, button, debounced, oneAtATime } from "../widgets";
import type { Editor } from "./editor";
import { Layer } from "./fields";

const PAUSE_IN_TYPING = 150;
/** The editor underlines more. */
const MOST_LISTED = 20;

export class Checker {
  /** The list of problems. */
  readonly element = make("div", "diagnostics");
  /** Those of the latest check. */
  private problems: Problem[] = [];
  private readonly colours = new Layer();

  constructor(
    private readonly editor: Editor,
    private readonly engine: Engine,
  ) {
    Object.assign(this.element, { role: "group", ariaLabel: "Errors and warnings", hidden: true });
    editor.extensions.push(this.colours.extension, keymap.of(lintKeymap));
    editor.addEventListener("change", debounced(PAUSE_IN_TYPING, oneAtATime(() => this.check())));
  }

  private async check(): Promise<void> {
    const isCurrent = this.editor.watch();
    const reply = await this.engine.editing.ask(this.editor.source, { ask: "check" });
    if (!isCurrent()) return;
    if (reply.kind !== "answer") announce(explain(reply));
    const { problems, colours } = reply.kind === "answer" ? reply.answer : { problems: [], colours: [] };
    const { view, offsets } = this.editor;
    this.colours.set(view, colours.map(([start, end, className]) => ({ ...offsets.range({ start, end }), className })));
    this.editor.tokens = colours.filter(([, , kind]) => kind !== "comment").map(([start, end]) => ({ start, end }));
    view.dispatch(setDiagnostics(view.state, problems.map((problem) => this.underline(problem, isCurrent))));

    if (problems[0] && problems[0].message !== this.problems[0]?.message) announce(problems[0].short);
    if (!problems[0] && this.problems[0]) announce("No problems.");
    this.problems = problems;
    this.element.replaceChildren(...problems.slice(0, MOST_LISTED).map((problem) => this.entry(problem, isCurrent)));
    this.element.hidden = problems.length === 0;
  }

  private underline(problem: Problem, isCurrent: () => boolean): Diagnostic {
    const { severity, message, help, mend } = problem;
    return {
      ...this.editor.offsets.range(problem),
      severity,
      message: help ? `${message}\nhelp: ${help}` : message,
      actions: mend.length > 0 ? [{ name: "Mend", apply: () => this.mend(problem, isCurrent) }] : [],
    };
  }

  private entry(problem: Problem, isCurrent: () => boolean): HTMLElement {
    const [heading, ...rest] = problem.long.split("\n");
    const text = button("", () => this.goTo(problem), problem.severity === "error" ? "failed" : "");
    text.append(make("b", "", heading), `\n${rest.join("\n")}`);
    const entry = make("div", "problem", text);
    if (problem.mend.length > 0) {
      const mend = button("Mend", () => this.mend(problem, isCurrent), "primary");
      mend.ariaLabel = `Mend: ${problem.help}`;
      entry.append(make("div", "controls", mend));
    }
    return entry;
  }

  private goTo(problem: Problem): void {
    const { from, to } = this.editor.offsets.range(problem);
    this.editor.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.editor.view.focus();
  }

  /** A mend is for the text that it was made for. */
  private mend({ mend }: Problem, isCurrent: () => boolean): void {
    if (!isCurrent()) return;
    const { view, offsets } = this.editor;
    view.dispatch({ changes: mend.map((each) => ({ ...offsets.range(each), insert: each.text })) });
    view.focus();
  }
}

const SIGNS = new MatchDecorator({
  regexp: /^\s*#.*|(->|→|::=)/g,
  decoration: ([, arrow]) => Decoration.mark({ class: arrow ? "keyword" : "comment" }),
});

/** For the workbench's many notations: lines that are comments, and arrows. */
export const plainColours = ViewPlugin.define(
  (view) => ({
    marks: SIGNS.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = SIGNS.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);
