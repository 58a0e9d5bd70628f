// A text editor for one source.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type ChangeSpec, EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

import type { Span } from "../explorer";
import type { Source } from "../protocol";
import { asideField, setAside } from "./fields";
import { Offsets } from "./offsets";

/** It sends the event `change` when its source has changed, and before that `load` if it is another one. */
export class Editor extends EventTarget {
  readonly view = new EditorView();
  /** Those that are added take effect at the next `load`. */
  readonly extensions: Extension[];
  /** Those of a Let program, as of its latest check. */
  tokens: Span[] = [];
  private measured: { text: Text; offsets: Offsets } | null = null;

  constructor(label: string) {
    super();
    this.extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state, startState }) => {
        if (docChanged || state.field(asideField) !== startState.field(asideField)) this.changed();
      }),
    ];
  }

  get source(): Source {
    const { state } = this.view;
    return { ...state.field(asideField), text: state.doc.toString() };
  }

  get offsets(): Offsets {
    const text = this.view.state.doc;
    if (this.measured?.text !== text) this.measured = { text, offsets: new Offsets(text.toString()) };
    return this.measured.offsets;
  }

  /** Gives a test of whether the text is still what it is now. */
  watch(): () => boolean {
    const text = this.view.state.doc;
    return () => text === this.view.state.doc;
  }

  /** Starts afresh, with nothing to undo. */
  load({ name, text, positions }: Source): void {
    const aside = asideField.init(() => ({ name, positions }));
    this.view.setState(EditorState.create({ doc: text, extensions: [aside, this.extensions] }));
    this.dispatchEvent(new Event("load"));
    this.changed();
  }

  /** Changes the source in one step that can be undone. */
  replace(parts: Partial<Source>): void {
    const before = this.source;
    const { name, text, positions } = { ...before, ...parts };
    this.view.dispatch({
      changes: difference(before.text, text),
      effects: setAside.of({ name, positions }),
      annotations: isolateHistory.of("full"),
    });
  }

  private changed(): void {
    this.dispatchEvent(new Event("change"));
  }
}

/** It leaves alone what both texts start and end with, so that the cursor and the scroll stay where they are. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
