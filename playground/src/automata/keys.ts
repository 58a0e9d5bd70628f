// Drawing with the keyboard. Tab goes from one state or arrow to the next, and selects it.

import { redo, undo } from "@codemirror/commands";

import { onKeys } from "../explorer";
import type { Point, State } from "../protocol";
import { type Canvas, selectionAt } from "./canvas";
import type { Drawing } from "./drawing";
import type { Inspector } from "./inspector";

const STRIDE = 20;

export function listenToKeys(drawing: Drawing, canvas: Canvas, inspector: Inspector): void {
  const onState = (action: (state: State) => unknown) => (): void =>
    void drawing.afterChanges(() => drawing.state && action(drawing.state));
  const nudge = ([right, down]: Point): (() => void) =>
    onState(({ name }) => {
      drawing.nudge(name, [right, down]);
      canvas.viewport.reveal(document.activeElement ?? canvas.svg);
    });
  const remove = (): void => void drawing.afterChanges(() => drawing.deleteSelection());
  const letters: Record<string, () => void> = {
    n: () => void drawing.addState().then(() => canvas.focusSelection()),
    t: onState(() => inspector.chooseTarget()),
    s: onState(({ name, isStart }) => drawing.apply({ kind: "setStart", state: name, on: !isStart })),
    f: onState(({ name, isFinal }) => drawing.apply({ kind: "setFinal", state: name, on: !isFinal })),
  };
  onKeys(canvas.element, {
    ...letters,
    ...Object.fromEntries(Object.entries(letters).map(([key, action]) => [key.toUpperCase(), action])),
    ArrowLeft: nudge([-STRIDE, 0]),
    ArrowRight: nudge([STRIDE, 0]),
    ArrowUp: nudge([0, -STRIDE]),
    ArrowDown: nudge([0, STRIDE]),
    Enter: () => void drawing.afterChanges(() => inspector.edit()),
    Delete: remove,
    Backspace: remove,
    Escape: () => {
      drawing.select(null);
      canvas.focusSelection();
    },
  });

  canvas.element.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)(drawing.editor.view);
  });
  canvas.element.addEventListener("focusin", ({ target }) => {
    const part = selectionAt(target);
    if (part) drawing.select(part);
  });
}
