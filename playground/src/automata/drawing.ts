// A machine as it is drawn. The editor's source is the truth: each change goes there, and letc draws what it says.

import type { Editor } from "../editor/editor";
import type { Engine } from "../engine";
import type { Arrow, Change, Diagram, Point, Positions, State } from "../protocol";
import { refusalOf, resultOf } from "../results";
import { announce, oneAtATime } from "../widgets";
import { withExtension } from "../work/work";

/** An arrow may be selected before it has a transition. */
export type Selection = { state: string } | { from: string; to: string } | null;

/** It sends the event `change` when anything about it has. */
export class Drawing extends EventTarget {
  diagram: Diagram = { states: [], arrows: [], fields: [] };
  selection: Selection = null;
  /** Whether the diagram is that of an earlier text, because this one cannot be drawn. */
  isStale = false;
  /** Why the latest thing that was asked could not be done. */
  complaint = "";
  /** Whether letc has chosen the positions, or they have just been loaded. */
  isNewlyPlaced = true;
  /** While a state is dragged, the source does not have them yet. */
  private dragged: Positions | null = null;
  private isLoaded = true;
  private changes: Promise<unknown> = Promise.resolve();
  private readonly redraw = oneAtATime(() => this.draw());

  constructor(
    readonly editor: Editor,
    private readonly engine: Engine,
  ) {
    super();
    editor.addEventListener("change", () => void this.redraw());
  }

  get state(): State | undefined {
    const { selection } = this;
    return selection && "state" in selection ? this.stateNamed(selection.state) : undefined;
  }

  stateNamed(wanted: string): State | undefined {
    return this.diagram.states.find(({ name }) => name === wanted);
  }

  arrowBetween(from: string, to: string): Arrow | undefined {
    return this.diagram.arrows.find((arrow) => arrow.from === from && arrow.to === to);
  }

  /** Before another machine is loaded. */
  forget(): void {
    this.diagram = { states: [], arrows: [], fields: [] };
    this.selection = null;
    this.isLoaded = true;
  }

  select(selection: Selection): void {
    if (JSON.stringify(selection) === JSON.stringify(this.selection)) return;
    this.selection = selection;
    this.complain(this.isStale ? this.complaint : "");
  }

  complain(complaint: string): void {
    this.complaint = complaint;
    this.dispatchEvent(new Event("change"));
  }

  /** Shows a state elsewhere. `drop` makes that a change. */
  drag(state: string, at: Point): void {
    const positions = this.dragged ?? this.positions();
    this.dragged = positions.map(([name, old]) => [name, name === state ? at : old]);
    void this.redraw();
  }

  drop(): void {
    const positions = this.dragged;
    this.dragged = null;
    if (positions) this.editor.replace({ positions });
  }

  /** Keys may come faster than diagrams, so this starts from the source. */
  nudge(state: string, [right, down]: Point): void {
    const kept = new Map([...this.positions(), ...this.editor.source.positions]);
    const moved = ([name]: Positions[number]): Positions[number] => {
      const [x, y] = kept.get(name) ?? [0, 0];
      return [name, name === state ? [x + right, y + down] : [x, y]];
    };
    this.editor.replace({ positions: this.positions().map(moved) });
  }

  async addState(at?: Point): Promise<void> {
    const before = new Set(this.diagram.states.map(({ name }) => name));
    if (!(await this.apply({ kind: "addState", at }))) return;
    const added = this.diagram.states.findLast(({ name }) => !before.has(name));
    if (!added) return;
    this.select({ state: added.name });
    announce(`Added the state ${added.name}.`);
  }

  async deleteSelection(): Promise<void> {
    const { selection } = this;
    if (!selection) return;
    const change: Change = "state" in selection ? { kind: "deleteState", ...selection } : { kind: "setArrow", ...selection, rows: [] };
    const starts = (): string[] => this.diagram.states.filter(({ isStart }) => isStart).map(({ name }) => name);
    const before = starts();
    if (!(await this.apply(change, null))) return;
    announce("Deleted. Undo brings it back.");
    const heir = starts().find((name) => !before.includes(name));
    if (heir) this.complain(`A machine needs a start state, so that is now ${heir}.`);
  }

  /** Keys may come faster than changes are made, and each means what is selected after those before it. */
  async afterChanges(action: () => unknown): Promise<void> {
    await this.changes;
    action();
  }

  /** Makes a change after those that are under way, and says whether it could be made. */
  apply(change: Change, thenSelected?: Selection): Promise<boolean> {
    const done = this.changes.then(() => this.applyNow(change, thenSelected));
    this.changes = done;
    return done;
  }

  private async applyNow(change: Change, thenSelected?: Selection): Promise<boolean> {
    const { source } = this.editor;
    const isCurrent = this.editor.watch();
    const reply = await this.engine.editing.ask(source, { ask: "change", change });
    const changed = resultOf(reply);
    if (!changed || !isCurrent()) {
      this.complain(changed ? "" : refusalOf(reply));
      return false;
    }
    if (thenSelected !== undefined) this.selection = thenSelected;
    // An expression that is changed on the canvas becomes a machine.
    this.editor.replace({ ...changed, name: source.name.endsWith(".re") ? withExtension(source.name, "fa") : source.name });
    await this.redraw();
    return true;
  }

  private positions(): Positions {
    return this.diagram.states.map(({ name, at }) => [name, at]);
  }

  private async draw(): Promise<void> {
    const { source } = this.editor;
    const positions = this.dragged ?? source.positions;
    const { isLoaded } = this;
    this.isLoaded = false;
    const reply = await this.engine.editing.ask({ ...source, positions }, { ask: "draw" });
    const diagram = resultOf(reply);
    this.diagram = diagram ?? this.diagram;
    this.isStale = !diagram;
    this.isNewlyPlaced = isLoaded || positions.length === 0;
    this.complain(diagram ? "" : refusalOf(reply));
    this.isNewlyPlaced = false;
  }
}
