// Running a machine on a word, step by step.

import { make } from "../explorer";
import type { Frame, Replay, Verdict } from "../protocol";
import { Results } from "../results";
import { Stepper } from "../stepper";
import { announce, codeField, debounced, form, labelled } from "../widgets";
import type { Pane, Workspace } from "../workspace";
import type { Canvas } from "./canvas";

const PAUSE_IN_TYPING = 200;
/** How many letters of the word are shown on either side of the next one. */
const MOST_LETTERS = 30;

export class RunPane implements Pane {
  readonly title = "Run";
  readonly element: HTMLElement;
  private readonly word = codeField("input", "ε");
  private readonly results = new Results("The run", "Type a word and press Run. Then step through it.");
  private readonly stepper = new Stepper(() => this.showFrame());
  private found: { verdict: Verdict; replay: Replay } | undefined;
  private isAsked = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly canvas: Canvas,
  ) {
    const controls = form([labelled("Word", workspace.field("word", this.word))], "Run", () => this.run());
    this.element = make("div", "column", controls, this.stepper.element, this.results.element);
    this.word.addEventListener("input", debounced(PAUSE_IN_TYPING, () => this.refresh()));
  }

  reset(): void {
    this.isAsked = false;
    this.leave();
    this.results.clear();
  }

  leave(): void {
    this.stepper.hide();
    this.canvas.light(null);
  }

  run(): Promise<void> {
    this.isAsked = true;
    this.stepper.step = 0;
    return this.refresh();
  }

  async refresh(): Promise<void> {
    if (!this.isAsked) return;
    const { editor, engine } = this.workspace;
    const pending = engine.results.askInstead(editor.source, { ask: "replay", word: this.word.value });
    const found = await this.results.await(pending);
    if ((await pending).kind === "replaced") return;
    this.found = found;
    if (!this.isAsked) return this.reset();
    if (!this.found || this.element.hidden) return this.leave();
    this.stepper.offer(this.found.replay.frames.length);
    this.showFrame();
  }

  private showFrame(): void {
    if (!this.found) return;
    const { verdict, replay } = this.found;
    const frame = replay.frames[this.stepper.step];
    const facts = make("dl", "frame", ...factsOf(frame, replay.word).flatMap(([term, cells]) => [make("dt", "", term), cells]));
    const ending = this.stepper.isAtEnd ? replay.verdict : "";
    this.canvas.light(frame);
    this.results.show(facts, make("p", `verdict ${verdict}`, ending));
    for (const cell of facts.querySelectorAll<HTMLElement>(".head")) {
      cell.parentElement?.scrollTo({ left: cell.offsetLeft - cell.parentElement.clientWidth / 2 });
    }
    announce(`Step ${this.stepper.step + 1}: in ${frame.states.join(", ") || "no state"}. ${ending}`);
  }
}

function factsOf({ states, position, stack, output, tapes }: Frame, word: string[] | null): [string, HTMLElement][] {
  const facts: [string, HTMLElement][] = [[states.length === 1 ? "State" : "States", cells(states, () => "lit", "none")]];
  if (word) {
    const first = Math.max(0, position - MOST_LETTERS);
    const classOf = (index: number): string => (first + index < position ? "read" : first + index === position ? "head" : "");
    facts.push(["Input", cells(word.slice(first, position + MOST_LETTERS), classOf)]);
  }
  if (stack) facts.push(["Stack, top first", cells(stack, (index) => (index === 0 ? "head" : ""))]);
  if (output) facts.push(["Output", cells(output, () => "")]);
  tapes.forEach((tape, number) => {
    facts.push([tapes.length > 1 ? `Tape ${number + 1}` : "Tape", cells(tape.cells, (index) => (index === tape.head ? "head" : ""))]);
  });
  return facts;
}

function cells(symbols: string[], classOf: (index: number) => string, ifEmpty = "ε"): HTMLElement {
  const boxes = symbols.map((symbol, index) => make("span", `cell ${classOf(index)}`, symbol));
  for (const box of boxes) if (box.classList.contains("head")) box.ariaCurrent = "true";
  return make("dd", "", ...(boxes.length > 0 ? boxes : [make("span", "comment", ifEmpty)]));
}
