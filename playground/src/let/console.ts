// Running a program: its arguments and input, and its output as it comes.

import { make } from "../explorer";
import { Output, type Piece } from "../output";
import type { Reply } from "../protocol";
import { explain } from "../results";
import { codeField, labelled, region, sentence } from "../widgets";
import type { Pane, Workspace } from "../workspace";

/** Between two redraws: at least so many milliseconds, and so many times as long as the last one took. */
const LEAST_PAUSE = 50;
const PAUSE_TO_WORK = 4;

/** A box for what a program writes. */
export class Terminal {
  readonly element = region("Output", "console");
  private output = new Output();
  private isDrawDue = false;
  private pause = LEAST_PAUSE;

  clear(): void {
    this.output = new Output();
    this.draw();
  }

  readonly add = (pieces: Piece[], isCut: boolean): void => {
    if (isCut) this.output = Object.assign(new Output(), { isCut });
    for (const piece of pieces) this.output.add(piece);
    if (!this.isDrawDue) setTimeout(() => this.draw(), this.pause);
    this.isDrawDue = true;
  };

  draw(): void {
    const { element, output } = this;
    const start = performance.now();
    const isAtEnd = element.scrollHeight - element.scrollTop - element.clientHeight < 30;
    const spans = document.createDocumentFragment();
    if (output.isCut) spans.append(make("span", "comment", "… (only the end is kept)\n"));
    for (const { isError, text } of output.pieces) spans.append(make("span", isError ? "stderr" : "", text));
    element.replaceChildren(spans);
    if (isAtEnd) element.scrollTop = element.scrollHeight;
    this.isDrawDue = false;
    this.pause = Math.max(LEAST_PAUSE, PAUSE_TO_WORK * (performance.now() - start));
  }
}

export class ConsolePane implements Pane {
  readonly title = "Output";
  readonly element: HTMLElement;
  private readonly terminal = new Terminal();
  private readonly ending = make("p", "ending");
  private readonly arguments = codeField("input");
  private readonly input = codeField("textarea", "What the program reads");

  constructor(private readonly workspace: Workspace) {
    this.ending.role = "status";
    const given = make("div", "controls given",
      labelled("Standard input", workspace.field("input", this.input)),
      labelled("Arguments", workspace.field("arguments", this.arguments)));
    this.element = make("div", "column", this.terminal.element, this.ending, given);
  }

  reset(): void {
    this.workspace.engine.running.end({ kind: "replaced" });
    this.terminal.clear();
    this.ending.textContent = "Press Run to start the program.";
  }

  async run(): Promise<void> {
    const { editor, engine } = this.workspace;
    const question = { ask: "run", input: this.input.value, arguments: this.arguments.value } as const;
    const pending = engine.running.askInstead(editor.source, question, this.terminal.add);
    const start = performance.now();
    this.terminal.clear();
    this.ending.textContent = "Running…";

    const reply = await pending;
    if (reply.kind === "replaced") return;
    const problems = reply.kind === "answer" ? (reply.answer.problems ?? []) : [];
    this.terminal.add(problems.map(({ long }) => ({ isError: true, text: `${long}\n\n` })), false);
    this.terminal.draw();
    this.ending.textContent = describe(reply, (performance.now() - start) / 1000);
  }
}

function describe(reply: Reply<{ ask: "run"; input: string; arguments: string }>, seconds: number): string {
  const ended = (status: number): string => `Ended with status ${status} after ${seconds.toFixed(3)} s.`;
  if (reply.kind === "exit") return ended(reply.status);
  if (reply.kind !== "answer") return explain(reply);
  const { status, refusal } = reply.answer;
  return status === undefined ? sentence(refusal ?? "the program has errors, and is not run") : ended(status);
}
