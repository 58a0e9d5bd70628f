// Drawing with a mouse, a pen or a finger. There are no modes: what a drag does depends on where it starts.

import type { Point, State } from "../protocol";
import { type Canvas, selectionAt } from "./canvas";
import type { Drawing } from "./drawing";
import type { Inspector } from "./inspector";

/** A press that moves less than so many pixels is a click. */
const SLACK = 5;
const DOUBLE_CLICK_MILLISECONDS = 400;
const DOUBLE_CLICK_SLACK = 25;

interface Gesture {
  move(event: PointerEvent): void;
  /** `event` is null if the browser has taken the pointer away. */
  end(event: PointerEvent | null, hasMoved: boolean): void;
}

function distance(one: MouseEvent, other: MouseEvent): number {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}

export function listenToGestures(drawing: Drawing, canvas: Canvas, inspector: Inspector): void {
  const { svg, viewport } = canvas;
  let current: { gesture: Gesture; press: PointerEvent; hasMoved: boolean } | null = null;
  let lastClick: PointerEvent | null = null;

  function moving(state: State, press: PointerEvent): Gesture {
    const [grabX, grabY] = viewport.pointOf(press);
    return {
      move(event) {
        const [x, y] = viewport.pointOf(event);
        drawing.drag(state.name, [Math.round(state.at[0] + x - grabX), Math.round(state.at[1] + y - grabY)]);
      },
      end: () => drawing.drop(),
    };
  }

  function connecting(state: State): Gesture {
    return {
      move: (event) => canvas.stretch([state.at, viewport.pointOf(event)]),
      end(event, hasMoved) {
        canvas.stretch(null);
        if (!event || !hasMoved) return;
        const under = document.elementsFromPoint(event.clientX, event.clientY).map(selectionAt);
        const target = under.find((part) => part !== null && "state" in part);
        if (target) inspector.addTransition(state.name, target.state);
      },
    };
  }

  function panning(press: PointerEvent): Gesture {
    const grabbed: Point = viewport.pointOf(press);
    return { move: (event) => viewport.pan(grabbed, event), end: () => {} };
  }

  /** Browsers differ in whether two taps are a double click, so they are counted here. */
  function click(press: PointerEvent): void {
    const isSecond = lastClick !== null && press.timeStamp - lastClick.timeStamp < DOUBLE_CLICK_MILLISECONDS &&
      distance(press, lastClick) < DOUBLE_CLICK_SLACK;
    lastClick = isSecond ? null : press;
    if (!isSecond) return;
    if (drawing.selection) return inspector.edit();
    const [x, y] = viewport.pointOf(press);
    void drawing.addState([Math.round(x), Math.round(y)]).then(() => canvas.focusSelection());
  }

  function start(press: PointerEvent): Gesture {
    if (drawing.state && canvas.handle.contains(press.target as Node)) return connecting(drawing.state);
    drawing.select(selectionAt(press.target));
    const { state } = drawing;
    if (!state || drawing.isStale) return panning(press);
    return press.shiftKey ? connecting(state) : moving(state, press);
  }

  function finish(event: PointerEvent): void {
    if (current?.press.pointerId !== event.pointerId) return;
    const { gesture, press, hasMoved } = current;
    current = null;
    gesture.end(event.type === "pointerup" ? event : null, hasMoved);
    if (event.type === "pointerup" && !hasMoved) click(press);
  }

  svg.addEventListener("pointerdown", (press) => {
    if (current || press.button !== 0) return;
    // Otherwise the press would select text, and move the focus after the gesture has.
    press.preventDefault();
    current = { gesture: start(press), press, hasMoved: false };
    svg.setPointerCapture(press.pointerId);
    canvas.focusSelection();
  });
  svg.addEventListener("pointermove", (event) => {
    if (current?.press.pointerId !== event.pointerId) return;
    current.hasMoved ||= distance(event, current.press) > SLACK;
    if (current.hasMoved) current.gesture.move(event);
  });
  svg.addEventListener("pointerup", finish);
  svg.addEventListener("pointercancel", finish);
}
