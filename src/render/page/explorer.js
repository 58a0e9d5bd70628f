// The page as a whole: a tab for each stage, and the link between the source and the open stage.

import { data } from "./data.js";
import { byId, make, onKeys } from "./dom.js";
import { ParserView } from "./parser.js";
import { PassesView } from "./passes.js";
import { Source } from "./source.js";
import { attributesView, emptyView, graphsView, rowsView } from "./views.js";

/** @import { Pointer, Span, View } from "./data.js" */

const STAGES = [
  ["tokens", "Tokens", "The lexer cuts the text into the grammar's terminals, and drops spaces and comments."],
  ["trace", "Parser", "The top of the stack and one token of look-ahead choose each move. Click a token to go to it."],
  ["tree", "Syntax tree", "Every token, under the rule that took it. Of a chain of rules only the last is shown."],
  ["ast", "AST", "The structure that matters, without the punctuation."],
  ["attributes", "Attributes", "Inherited attributes (↓) come down from a node's parent. Synthesized ones (↑) go up to it."],
  ["ir", "IR", "Instructions on machine words, in SSA form. Generics, closures and patterns are gone."],
  ["cfg", "Flow graph", "The IR in basic blocks, and the jumps between them."],
  ["passes", "Passes", `A function after each pass that changed it, at -O${data.level}. + marks a new line, and − one that has gone.`],
  ["bytecode", "Bytecode", "The interpreter's code, before optimisation."],
  ["llvm", "LLVM IR", "What LLVM is given, before optimisation."],
  ["optimised", "Optimised", `LLVM IR at -O${data.level}. Code may have been moved, merged, inlined or removed.`],
  ["asm", "Assembly", `The machine's code at -O${data.level}.`],
].map(([id, title, about]) => ({ id, title, about, tab: make("button", "", title) }));

/** @type {Map<string, View>} Each is built when it is first opened. */
const views = new Map();
let opened = 0;
let view = emptyView("");
/** @type {{span: Span, isFromSource: boolean} | null} What stays lit when nothing is pointed at. */
let choice = null;

/** @param {Span | null} span @param {boolean} isChoice */
function showFromSource(span, isChoice) {
  const found = view.find(span, isChoice);
  source.mark(found ?? span);
  const remark = found ? "" : "  (nothing in this stage comes from it)";
  byId("status").textContent = span ? source.describe(found ?? span) + remark : "";
}

/** @param {Span | null} span */
function showFromStage(span) {
  view.mark(span);
  source.mark(span);
  if (span) source.reveal(span);
  byId("status").textContent = span ? source.describe(span) : "";
}

/** @param {boolean} isFromSource @returns {Pointer} */
function pointerFor(isFromSource) {
  const show = isFromSource ? showFromSource : showFromStage;
  return {
    point: (span) => show(span, false),
    choose(span) {
      choice = { span, isFromSource };
      show(span, true);
    },
    leave: () => (choice?.isFromSource ? showFromSource : show)(choice?.span ?? null, false),
  };
}

/** @param {string} id @param {string} title @returns {View} */
function buildView(id, title) {
  const { rows, trace, graphs, functions, failure } = data.stages[id] ?? {};
  const pointer = pointerFor(false);
  if (trace) return new ParserView(trace, pointer, (token) => source.lookAhead(token));
  if (functions) return functions.length > 0 ? new PassesView(functions, pointer) : emptyView("No function is reached.");
  if (graphs) return graphsView(graphs, pointer);
  if (rows) return id === "attributes" ? attributesView(rows, pointer) : rowsView(title, rows, pointer);
  const reason = data.stages.ir
    ? "This page was made by a letc that was built without LLVM."
    : "The program has errors, so it does not get this far.";
  return emptyView(failure ?? reason);
}

/** @param {number} index */
function openStage(index) {
  opened = (index + STAGES.length) % STAGES.length;
  const { id, title, about, tab } = STAGES[opened];
  const hadFocus = document.activeElement?.closest("#tabs, #stage");
  for (const stage of STAGES) {
    stage.tab.ariaSelected = String(stage.id === id);
    stage.tab.tabIndex = stage.id === id ? 0 : -1;
  }
  view = views.get(id) ?? buildView(id, title);
  views.set(id, view);
  byId("about").textContent = about;
  byId("stage").setAttribute("aria-labelledby", tab.id);
  byId("stage").replaceChildren(view.element);
  source.lookAhead(null);
  view.enter?.();
  if (choice) choice.isFromSource = true;
  showFromSource(choice?.span ?? null, true);
  tab.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (hadFocus) tab.focus();
  history.replaceState(null, "", `#${id}`);
}

function addTabs() {
  STAGES.forEach(({ id, tab }, index) => {
    Object.assign(tab, { id: `tab-${id}`, role: "tab", onclick: () => openStage(index) });
    tab.classList.toggle("unreached", !data.stages[id]);
    byId("tabs").append(tab);
  });
  const [previous, next] = [() => openStage(opened - 1), () => openStage(opened + 1)];
  onKeys(byId("tabs"), { ArrowLeft: previous, ArrowRight: next, Home: () => openStage(0), End: () => openStage(-1) });
  onKeys(document.body, { "[": previous, "]": next, Escape: () => showFromSource((choice = null), true) });
}

function addDiagnostics() {
  for (const diagnostic of data.diagnostics) {
    const [heading, ...rest] = diagnostic.text.split("\n");
    const button = make("button", diagnostic.isError ? "failed" : "", make("b", "", heading), `\n${rest.join("\n")}`);
    button.addEventListener("click", () => {
      pointerFor(true).choose(diagnostic);
      source.reveal(diagnostic);
    });
    byId("diagnostics").append(button);
    byId("diagnostics").hidden = false;
  }
}

const source = new Source(pointerFor(true));
byId("source").append(source.list.element);
addTabs();
addDiagnostics();
openStage(Math.max(0, STAGES.findIndex(({ id }) => location.hash === `#${id}`)));
