// What an editor's state holds beside its text.

import { invertedEffects } from "@codemirror/commands";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Source } from "../protocol";

/** It is in the editor's history, so one undo takes back a transformation or a move of a state. */
export type Aside = Omit<Source, "text">;

export const setAside = StateEffect.define<Aside>();

export const asideField = StateField.define<Aside>({
  create: () => ({ name: "", positions: [] }),
  update: (aside, { effects }) => effects.findLast((effect) => effect.is(setAside))?.value ?? aside,
  provide: (field) =>
    invertedEffects.of(({ effects, startState }) =>
      effects.some((effect) => effect.is(setAside)) ? [setAside.of(startState.field(field))] : []),
});

export interface Mark {
  from: number;
  to: number;
  className: string;
}

/** Classes on pieces of the text. They move with it until they are set anew. */
export class Layer {
  readonly extension: Extension;
  private readonly effect = StateEffect.define<DecorationSet>();

  constructor() {
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, { effects, changes }) =>
        effects.findLast((effect) => effect.is(this.effect))?.value ?? marks.map(changes),
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  set(view: EditorView, marks: Mark[]): void {
    const visible = marks.filter(({ from, to }) => from < to);
    const ranges = visible.map(({ from, to, className }) => Decoration.mark({ class: className }).range(from, to));
    view.dispatch({ effects: this.effect.of(Decoration.set(ranges, true)) });
  }
}
