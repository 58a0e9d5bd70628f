// The tab for automata.

import { plainColours } from "../editor/checker";
import { make } from "../explorer";
import { Results, refusalOf, resultOf } from "../results";
import { TransformPane } from "../transforming";
import { type Choices, button, codeField, form, labelled } from "../widgets";
import { download } from "../work/files";
import { withExtension } from "../work/work";
import { type Pane, type Surroundings, Workspace } from "../workspace";
import { Canvas } from "./canvas";
import { Drawing } from "./drawing";
import { listenToGestures } from "./gestures";
import { Inspector } from "./inspector";
import { listenToKeys } from "./keys";
import { RunPane } from "./run";

const FORMS: Choices = [
  ["dfa", "Determinise"],
  ["minimal", "Minimise"],
  ["no-epsilon", "Remove ε-moves"],
  ["complete", "Complete"],
  ["trim", "Trim"],
  ["regex", "To an expression"],
  ["thompson", "Thompson's construction"],
];

const FORMATS: Choices = [
  ["jff", "Save .jff"],
  ["svg", "Save SVG"],
  ["tex", "Save TikZ"],
];

export function automataTab(surroundings: Surroundings): Workspace {
  const workspace = new Workspace("automata", "Automata", surroundings);
  workspace.editor.extensions.push(plainColours);
  const drawing = new Drawing(workspace.editor, workspace.engine);
  const canvas = new Canvas(drawing);
  const inspector = new Inspector(drawing, canvas);
  listenToGestures(drawing, canvas, inspector);
  listenToKeys(drawing, canvas, inspector);

  const toolbar = make("div", "controls toolbar",
    button("Add state", () => drawing.addState().then(() => canvas.focusSelection()), "primary"),
    button("Lay out", () => workspace.editor.replace({ positions: [] })),
    button("Renumber", () => drawing.apply({ kind: "numberStates" }, null).then(() => canvas.viewport.fit())),
    Object.assign(button("−", () => canvas.viewport.zoom(1 / 1.3)), { ariaLabel: "Zoom out" }),
    Object.assign(button("+", () => canvas.viewport.zoom(1.3)), { ariaLabel: "Zoom in" }),
    button("Fit", () => canvas.viewport.fit()),
    make("span", "gap"),
    ...FORMATS.map(([format, label]) => button(label, () => save(workspace, drawing, format))));
  const board = make("section", "board", toolbar, canvas.element, inspector.element);
  board.ariaLabel = "Drawing";

  const run = new RunPane(workspace, canvas);
  const panes = [run, new TransformPane(workspace, "convert", FORMS), comparePane(workspace), propertiesPane(workspace)];
  workspace.editor.addEventListener("load", () => drawing.forget());
  return workspace.assemble([workspace.epsilonButton()], panes, board);
}

async function save({ editor, engine }: Workspace, drawing: Drawing, format: string): Promise<void> {
  const reply = await engine.editing.ask(editor.source, { ask: "export", format });
  const file = resultOf(reply);
  if (file === undefined) drawing.complain(refusalOf(reply));
  else download(withExtension(editor.source.name, format), file);
}

function comparePane(workspace: Workspace): Pane {
  const { editor, engine } = workspace;
  const expression = workspace.field("expression", codeField("input", "(a|b)*abb"));
  const results = new Results("Comparison", "Does the machine accept just the words of an expression?");
  let isAsked = false;
  const refresh = async (): Promise<void> => {
    const question = { ask: "compare", expression: expression.value } as const;
    if (isAsked) await results.showDocument(engine.results.askInstead(editor.source, question));
  };
  const run = (): Promise<void> => {
    isAsked = true;
    return refresh();
  };
  const reset = (): void => {
    isAsked = false;
    results.clear();
  };
  expression.addEventListener("input", reset);
  const element = make("div", "column", form([labelled("Expression", expression)], "Compare", run), results.element);
  return { title: "Compare", element, refresh, run, reset };
}

function propertiesPane({ editor, engine }: Workspace): Pane {
  const results = new Results("Properties");
  const refresh = (): Promise<void> => results.showDocument(engine.results.askInstead(editor.source, { ask: "describe" }));
  return { title: "Properties", element: make("div", "column", results.element), refresh };
}
