// Parsing a word step by step, with its tree growing.

import { make } from "../explorer";
import { Results, blocks } from "../results";
import { Stepper } from "../stepper";
import { type Choices, announce, codeField, debounced, form, labelled, oneAtATime, select } from "../widgets";
import type { Pane, Workspace } from "../workspace";

const METHODS: Choices = [
  ["earley", "Earley"],
  ["ll1", "LL(1)"],
  ["ll2", "LL(2)"],
  ["ll3", "LL(3)"],
  ["lr0", "LR(0)"],
  ["slr", "SLR(1)"],
  ["lalr", "LALR(1)"],
  ["lr1", "LR(1)"],
  ["ell", "ELL(1)"],
  ["elr", "ELR(1)"],
  ["cyk", "CYK, by rows"],
  ["cyk-online", "CYK, online"],
  ["valiant", "Valiant"],
  ["descent", "Recursive descent"],
  ["dfs", "Depth-first search"],
  ["bfs", "Breadth-first search"],
  ["bottom-up", "Bottom-up search"],
];

const PAUSE_IN_TYPING = 200;

export class ParsePane implements Pane {
  readonly title = "Parse";
  readonly element: HTMLElement;
  private readonly word = codeField("input", "ε");
  private readonly method = select("Method", METHODS);
  private readonly results = new Results("The parse", "Type a word and press Parse. Then step through it.");
  private readonly update = oneAtATime(() => this.showStep());
  private readonly stepper = new Stepper(this.update);
  private isAsked = false;

  constructor(private readonly workspace: Workspace) {
    const controls = [labelled("Word", workspace.field("word", this.word)), workspace.field("method", this.method)];
    this.element = make("div", "column parse", form(controls, "Parse", () => this.run()), this.stepper.element, this.results.element);
    this.word.addEventListener("input", debounced(PAUSE_IN_TYPING, () => this.refresh()));
    this.method.addEventListener("change", () => this.isAsked && this.run());
  }

  reset(): void {
    this.isAsked = false;
    this.stepper.hide();
    this.results.clear();
  }

  run(): void {
    this.isAsked = true;
    this.stepper.step = 0;
    this.refresh();
  }

  refresh(): void {
    if (!this.isAsked) return;
    this.workspace.engine.results.end({ kind: "replaced" });
    void this.update();
  }

  private async showStep(): Promise<void> {
    const { editor, engine } = this.workspace;
    const question = { ask: "parse", word: this.word.value, method: this.method.value, step: this.stepper.step } as const;
    const pending = engine.results.ask(editor.source, question);
    const moment = await this.results.await(pending);
    if ((await pending).kind === "replaced") return;
    if (!this.isAsked) return this.reset();
    if (!moment) return this.stepper.hide();

    this.stepper.offer(moment.steps);
    const working = blocks(moment.working);
    const tree = blocks(moment.tree);
    working.classList.add("working");
    tree.classList.add("growing");
    const wasFitted = this.element.querySelector<HTMLInputElement>(".fit input")?.checked;
    const fit = tree.querySelector<HTMLInputElement>(".fit input");
    if (fit && wasFitted !== undefined) fit.checked = wasFitted;
    this.results.show(working, tree);

    const isLast = moment.step === moment.steps - 1;
    if (isLast) working.classList.add(moment.isAccepted ? "accepted" : "rejected");
    if (isLast) working.scrollTop = working.scrollHeight;
    else centre(working, working.querySelector(".conflict"));
    centre(tree.querySelector(".scrolls"), tree.querySelector("rect.marked"));
    const latest = [...working.querySelectorAll(".conflict, h2:first-child, p")].map((each) => each.textContent).join("  ");
    announce(`Step ${moment.step + 1}: ${latest}`);
  }
}

/** Scrolls a box, and nothing around it, so that a part of it is in the middle. */
function centre(box: Element | null, part: Element | null): void {
  if (!box || !part) return;
  const outer = box.getBoundingClientRect();
  const inner = part.getBoundingClientRect();
  if (inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.right > outer.right) box.scrollLeft += inner.left - outer.left - outer.width / 2;
}
