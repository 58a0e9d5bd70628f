// The controls below the canvas, for the state or the arrow that is selected.

import { make, onKeys } from "../explorer";
import type { State } from "../protocol";
import { announce, button, codeField, form, labelled, select } from "../widgets";
import type { Canvas } from "./canvas";
import type { Drawing } from "./drawing";

const HINT = "Double-click or double-tap to add a state. Select one, and drag its handle onto a state to add a transition.";

export class Inspector {
  readonly element: HTMLElement;
  private readonly body = make("div", "");
  private readonly complaint = make("p", "refusal");
  /** What the controls were made for. While that stays, so does what is typed into them. */
  private shown = "";
  /** Carries out what is typed, if the controls are left without their button. Escape drops it. */
  private pending: (() => unknown) | null = null;

  constructor(
    private readonly drawing: Drawing,
    private readonly canvas: Canvas,
  ) {
    this.complaint.role = "alert";
    this.element = make("div", "inspector", this.body, this.complaint);
    Object.assign(this.element, { role: "group", ariaLabel: "The selected state or arrow" });
    onKeys(this.element, { Escape: () => this.leave() });
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && !this.element.contains(relatedTarget)) this.commit();
    });
    drawing.editor.addEventListener("load", () => (this.pending = null));
    drawing.addEventListener("change", () => this.draw());
  }

  /** Goes to the name of the state, or the first field of the arrow. */
  edit(): void {
    this.body.querySelector<HTMLInputElement>("input.code")?.select();
  }

  chooseTarget(): void {
    this.body.querySelector("select")?.focus();
  }

  /** Selects an arrow, which may be new, with an empty row to type in. */
  addTransition(from: string, to: string): void {
    this.drawing.select({ from, to });
    if (this.drawing.arrowBetween(from, to)) this.addRow([]);
    this.body.querySelector<HTMLInputElement>(".transition:last-child input")?.focus();
  }

  private commit(): void {
    const { pending } = this;
    this.pending = null;
    pending?.();
  }

  private deleteButton(): HTMLElement {
    return button("Delete", () => {
      this.pending = null;
      return this.drawing.deleteSelection();
    });
  }

  private leave(): void {
    this.pending = null;
    this.shown = "";
    this.draw();
    this.canvas.focusSelection();
  }

  private draw(): void {
    const { selection, state, diagram, complaint } = this.drawing;
    this.complaint.textContent = complaint;
    const ends = selection && "from" in selection ? selection : null;
    const arrow = ends && this.drawing.stateNamed(ends.from) && this.drawing.stateNamed(ends.to) ? ends : null;
    const rows = arrow && this.drawing.arrowBetween(arrow.from, arrow.to)?.rows;
    const wanted = JSON.stringify([state?.name, arrow, rows, diagram.fields, diagram.states.map(({ name }) => name)]);
    if (wanted !== this.shown) {
      this.shown = wanted;
      this.commit();
      const hadFocus = this.body.contains(document.activeElement);
      if (state) this.showState(state);
      else if (arrow) this.showArrow(arrow.from, arrow.to, rows ?? [[]]);
      else this.body.replaceChildren(make("p", "invitation", HINT));
      if (hadFocus) this.canvas.focusSelection();
    }
    const [start, final] = this.body.querySelectorAll<HTMLInputElement>("[type=checkbox]");
    if (state) [start.checked, final.checked] = [state.isStart, state.isFinal];
  }

  private showState({ name: state }: State): void {
    const { drawing } = this;
    const name = Object.assign(codeField("input"), { value: state });
    const rename = (): Promise<boolean> => {
      const change = { kind: "renameState", state, name: name.value.trim() } as const;
      this.pending = null;
      return drawing.apply(change, drawing.state?.name === state ? { state: change.name } : undefined);
    };
    name.addEventListener("input", () => (this.pending = rename));
    const flag = (label: string, kind: "setStart" | "setFinal"): HTMLElement => {
      const box = Object.assign(make("input", ""), { type: "checkbox" });
      box.addEventListener("change", () => void drawing.apply({ kind, state, on: box.checked }));
      return make("label", "flag", box, label);
    };
    const naming = form([labelled("State", name)], "Rename", rename);
    naming.append(flag("Start", "setStart"), flag("Final", "setFinal"), this.deleteButton());

    const target = select("Transition to", drawing.diagram.states.map((each) => [each.name, each.name]));
    const connect = (): void => this.addTransition(state, target.value);
    onKeys(target, { Enter: connect });
    this.body.replaceChildren(naming, form([labelled("Transition to", target)], "Add", connect));
  }

  private showArrow(from: string, to: string, rows: string[][]): void {
    const title = make("b", "", `${from} → ${to}`);
    const another = button("Another", () => this.addTransition(from, to));
    const arrow = form([title, make("div", "transitions")], "Apply", () => this.applyArrow(from, to));
    arrow.append(another, this.deleteButton());
    arrow.addEventListener("input", () => {
      this.pending = () => this.drawing.apply({ kind: "setArrow", from, to, rows: this.typedRows() });
    });
    another.hidden = !this.drawing.arrowBetween(from, to);
    this.body.replaceChildren(arrow);
    for (const fields of rows) this.addRow(fields);
  }

  private addRow(values: string[]): void {
    const names = this.drawing.diagram.fields;
    const isTuring = names.includes("move");
    const fields = names.map((name, index) => {
      const hint = name === "move" ? "L, R or S" : isTuring ? "_ is blank" : "ε";
      return labelled(name, Object.assign(codeField("input", hint), { value: values[index] ?? "" }));
    });
    const remove = button("×", () => {
      const owner = row.closest("form");
      row.remove();
      owner?.requestSubmit();
    });
    remove.ariaLabel = "Delete this transition";
    const row = make("div", "transition", ...fields, remove);
    this.body.querySelector(".transitions")?.append(row);
  }

  private typedRows(): string[][] {
    const valuesOf = (row: Element): string[] => [...row.querySelectorAll("input")].map(({ value }) => value);
    return [...this.body.querySelectorAll(".transition")].map(valuesOf);
  }

  private async applyArrow(from: string, to: string): Promise<void> {
    const rows = this.typedRows();
    this.pending = null;
    if (!(await this.drawing.apply({ kind: "setArrow", from, to, rows }, rows.length > 0 ? { from, to } : null))) return;
    announce(`The arrow from ${from} to ${to} is ${rows.length > 0 ? "set" : "deleted"}.`);
    this.leave();
  }
}
