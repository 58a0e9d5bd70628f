// Hover, completion and indentation in the editor for Let.

import {
  type CompletionContext, type CompletionResult, acceptCompletion, autocompletion, closeCompletion, selectedCompletion,
} from "@codemirror/autocomplete";
import { indentWithTab } from "@codemirror/commands";
import { type IndentContext, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, type Tooltip, hoverTooltip, keymap } from "@codemirror/view";

import type { Editor } from "../editor/editor";
import type { Engine } from "../engine";
import { make } from "../explorer";

const INDENT = 4;
const STARTS_WITH_CLOSER = /^\s*[}\])]/;

export function assistance(editor: Editor, engine: Engine): Extension {
  return [
    hoverTooltip((_, position) => hover(editor, engine, position), { hideOnChange: true }),
    Prec.highest(keymap.of([{ key: "Enter", run: closeIfComplete }])),
    autocompletion({ override: [(context) => complete(editor, engine, context)], icons: false }),
    keymap.of([{ key: "Tab", run: acceptCompletion }, indentWithTab]),
    indentUnit.of(" ".repeat(INDENT)),
    indentService.of(indentation),
    indentOnInput(),
    EditorState.languageData.of(() => [{ indentOnInput: /^\s*[}\])]$/, commentTokens: { line: "//" } }]),
  ];
}

/** After a word that is typed out, Enter goes on to break the line. */
function closeIfComplete(view: EditorView): boolean {
  const { state } = view;
  const word = state.wordAt(state.selection.main.head);
  if (word && selectedCompletion(state)?.label === state.sliceDoc(word.from, word.to)) closeCompletion(view);
  return false;
}

async function hover(editor: Editor, engine: Engine, position: number): Promise<Tooltip | null> {
  const { source, offsets } = editor;
  const reply = await engine.editing.ask(source, { ask: "hover", offset: offsets.toByte(position) });
  if (reply.kind !== "answer" || !reply.answer) return null;
  const { code, comment } = reply.answer;
  const { from, to } = offsets.range(reply.answer);
  const dom = make("div", "hover", make("pre", "", code), ...(comment ? [make("p", "", comment)] : []));
  return { pos: from, end: to, above: true, create: () => ({ dom }) };
}

async function complete(editor: Editor, engine: Engine, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\d_]*|(?<![.\d])\./u)) return null;
  const { source, offsets } = editor;
  const reply = await engine.editing.ask(source, { ask: "complete", offset: offsets.toByte(context.pos) });
  if (reply.kind !== "answer") return null;
  // letc gives the nearest declarations first.
  const options = reply.answer.options.map(({ label, detail, info }, rank) =>
    ({ label, detail, info: info || undefined, sortText: String(rank).padStart(6, "0") }));
  return { from: offsets.toUnit(reply.answer.start), options, validFor: /^[\p{L}\d_]*$/u };
}

/** That of the line above, with a level more after an opening bracket and a level less before a closing one. */
function indentation(context: IndentContext, position: number): number {
  const line = context.lineAt(position, 1);
  const isBroken = context.simulatedBreak === line.from;
  let above = { text: "", from: line.from };
  if (isBroken) above = context.lineAt(line.from, -1);
  while (above.text.trim() === "" && above.from > 0) above = context.lineAt(above.from - 1, -1);

  const opens = /[{[(]\s*$/.test(above.text);
  const closes = STARTS_WITH_CLOSER.test(context.textAfterPos(line.from));
  const before = context.countColumn(/^\s*/.exec(above.text)?.[0] ?? "");
  return Math.max(0, before + INDENT * (Number(opens) - Number(closes)));
}
