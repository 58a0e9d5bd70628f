// The tab for grammars.

import { plainColours } from "../editor/checker";
import { make } from "../explorer";
import { Results } from "../results";
import { TransformPane } from "../transforming";
import { type Choices, select } from "../widgets";
import { type Pane, type Surroundings, Workspace } from "../workspace";
import { ParsePane } from "./parse";

const REPORTS: Choices = [
  ["check", "The whole report"],
  ["ll2", "LL(2) table"],
  ["lr0", "LR(0) automaton and table"],
  ["slr", "SLR(1) automaton and table"],
  ["lalr", "LALR(1) automaton and table"],
  ["lr1", "LR(1) automaton and table"],
  ["ell", "ELL(1) net and guide sets"],
  ["elr", "ELR(1) pilot"],
  ["ambiguity", "Ambiguity"],
];

const FORMS: Choices = [
  ["clean", "Remove useless symbols"],
  ["no-epsilon", "Remove ε-rules"],
  ["no-unit", "Remove unit rules"],
  ["no-left-recursion", "Remove left recursion"],
  ["left-factored", "Left-factor"],
  ["ll1", "Towards LL(1)"],
  ["cnf", "Chomsky form"],
  ["gnf", "Greibach form"],
  ["bnf", "Expand EBNF"],
];

export function grammarsTab(surroundings: Surroundings): Workspace {
  const workspace = new Workspace("grammars", "Grammars", surroundings);
  workspace.editor.extensions.push(plainColours);
  const transform = new TransformPane(workspace, "transform", FORMS);
  return workspace.assemble([workspace.epsilonButton()], [reportPane(workspace), transform, new ParsePane(workspace)]);
}

function reportPane(workspace: Workspace): Pane {
  const { editor, engine } = workspace;
  const results = new Results("Report");
  const kind = workspace.field("report", select("Kind of report", REPORTS));
  const refresh = (): Promise<void> =>
    results.showDocument(engine.results.askInstead(editor.source, { ask: "report", report: kind.value }));
  kind.addEventListener("change", () => void refresh());
  const element = make("div", "column", make("div", "controls", kind), results.element);
  return { title: "Report", element, refresh, reset: () => results.clear() };
}
