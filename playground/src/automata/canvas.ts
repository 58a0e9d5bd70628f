// The picture of a drawing. letc gives the shapes; this makes them things that can be picked and named.

import { make } from "../explorer";
import type { Arrow, Frame, Point, State } from "../protocol";
import type { Drawing, Selection } from "./drawing";
import { Viewport } from "./viewport";

function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** What an element of the picture stands for. */
export function selectionAt(target: EventTarget | null): Selection {
  const part = target instanceof Element ? target.closest<SVGElement>("[data-part]") : null;
  return JSON.parse(part?.dataset.part ?? "null") as Selection;
}

const LABEL = "The machine. N adds a state. On a state, arrow keys move it, Enter renames it, T starts a transition, " +
  "S and F make it start or final, and Delete deletes it.";

export class Canvas {
  readonly svg = shape("svg", { role: "application", "aria-label": LABEL, tabindex: 0 });
  readonly element = make("div", "canvas", this.svg);
  readonly viewport: Viewport;
  private readonly content = shape("g", {});
  /** From a selected state, a new arrow is pulled out of this. */
  readonly handle = shape("g", { class: "handle", "aria-hidden": "true" });
  private readonly band = shape("path", { class: "band" });
  private parts = new Map<string, { element: SVGGElement; markup: string }>();
  private frame: Frame | null = null;

  constructor(private readonly drawing: Drawing) {
    this.handle.append(
      shape("circle", { r: 18, class: "reach" }),
      shape("circle", { r: 9 }),
      shape("path", { d: "M-5,0 H5 M1,-4 L5,0 L1,4" }),
    );
    this.svg.append(this.band, this.content, this.handle);
    this.viewport = new Viewport(this.svg, this.content);
    drawing.addEventListener("change", () => this.draw());
  }

  /** Lights the states and arrows of a run's frame, or none. */
  light(frame: Frame | null): void {
    this.frame = frame;
    const states = frame?.states.map((state) => ({ state })) ?? [];
    const arrows = frame?.arrows.map(([from, to]) => ({ from, to })) ?? [];
    const lit = new Set([...states, ...arrows].map((part) => JSON.stringify(part)));
    for (const [key, { element }] of this.parts) element.classList.toggle("active", lit.has(key));
  }

  /** Shows the arrow that is being pulled, or none. */
  stretch(line: [Point, Point] | null): void {
    this.band.setAttribute("d", line ? `M${line[0].join()} L${line[1].join()}` : "");
  }

  focusSelection(): void {
    const selected = this.parts.get(JSON.stringify(this.drawing.selection));
    (selected?.element ?? this.svg).focus({ preventScroll: true });
  }

  /** An element stays as long as its part does, and so do the focus and a finger on it. */
  private draw(): void {
    const { diagram, selection, isStale, isNewlyPlaced } = this.drawing;
    const hadFocus = this.svg.contains(document.activeElement);
    const before = this.parts;
    this.parts = new Map();
    const add = (part: Selection, className: string, markup: string, label: string): void => {
      const key = JSON.stringify(part);
      const element = before.get(key)?.element ?? this.newPart(key, className);
      if (before.get(key)?.markup !== markup) fill(element, markup);
      element.ariaLabel = label;
      element.classList.toggle("selected", key === JSON.stringify(selection));
      this.parts.set(key, { element, markup });
    };
    for (const state of diagram.states) add({ state: state.name }, "state", state.markup, describeState(state));
    for (const arrow of diagram.arrows) add({ from: arrow.from, to: arrow.to }, "arrow", arrow.markup, describeArrow(arrow));
    for (const [key, { element }] of before) if (!this.parts.has(key)) element.remove();

    this.element.classList.toggle("stale", isStale);
    this.light(this.frame);
    this.placeHandle();
    this.stretch(this.arrowToBe());
    if (isNewlyPlaced) this.viewport.fit();
    else for (const [key, { element }] of this.parts) if (!before.has(key)) this.viewport.reveal(element);
    if (hadFocus && !this.svg.contains(document.activeElement)) this.focusSelection();
  }

  /** The line of a selected arrow that has no transition yet. */
  private arrowToBe(): [Point, Point] | null {
    const { drawing } = this;
    const { selection } = drawing;
    if (!selection || "state" in selection || drawing.arrowBetween(selection.from, selection.to)) return null;
    const [from, to] = [selection.from, selection.to].map((name) => drawing.stateNamed(name));
    return from && to ? [from.at, to.at] : null;
  }

  private newPart(key: string, className: string): SVGGElement {
    return this.content.appendChild(shape("g", { class: className, "data-part": key, role: "button", tabindex: 0 }));
  }

  private placeHandle(): void {
    const { state } = this.drawing;
    this.handle.style.display = state ? "" : "none";
    if (!state) return;
    const outline = this.parts.get(JSON.stringify({ state: state.name }))?.element.querySelector("ellipse");
    const right = (outline?.rx.baseVal.value ?? 0) + 10;
    this.handle.setAttribute("transform", `translate(${state.at[0] + right} ${state.at[1] + 28})`);
  }
}

/** letc has made the markup, and has escaped whatever a user wrote. An arrow gets a wider twin to be picked by. */
function fill(part: SVGGElement, markup: string): void {
  part.innerHTML = markup;
  const line = part.classList.contains("arrow") ? part.querySelector("path")?.getAttribute("d") : null;
  if (line) part.prepend(shape("path", { class: "reach", d: line }));
}

function describeState({ name, isStart, isFinal }: State): string {
  return `State ${name}${isStart ? ", start" : ""}${isFinal ? ", final" : ""}`;
}

function describeArrow({ from, to, rows }: Arrow): string {
  return `Arrow from ${from} to ${to}: ${rows.map((fields) => fields.join(", ")).join("; ")}`;
}
