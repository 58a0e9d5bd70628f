// The stages of a compilation, and the view that each gets.

import { ParserView } from "./parser.js";
import { PassesView } from "./passes.js";
import { attributesView, emptyView, graphsView, rowsView } from "./views.js";

/** @import { Stage, View } from "./data.js" */
/** @import { Link } from "./link.js" */

export const UNREACHED = "The program has errors, so it does not get this far.";

/** @param {number} level That of the optimised stages. */
export function stagesAt(level) {
  return [
    ["tokens", "Tokens", "The lexer cuts the text into the grammar's terminals, and drops spaces and comments."],
    ["trace", "Parser", "The top of the stack and one token of look-ahead choose each move. Click a token to go to it."],
    ["tree", "Syntax tree", "Every token, under the rule that took it. Of a chain of rules only the last is shown."],
    ["ast", "AST", "The structure that matters, without the punctuation."],
    ["attributes", "Attributes", "Inherited attributes (↓) come down from a node's parent. Synthesized ones (↑) go up to it."],
    ["ir", "IR", "Instructions on machine words, in SSA form. Generics, closures and patterns are gone."],
    ["cfg", "Flow graph", "The IR in basic blocks, and the jumps between them."],
    ["passes", "Passes", `A function after each pass that changed it, at -O${level}. + marks a new line, and − one that has gone.`],
    ["bytecode", "Bytecode", "The interpreter's code, before optimisation."],
    ["llvm", "LLVM IR", "What LLVM is given, before optimisation."],
    ["optimised", "Optimised", `LLVM IR at -O${level}. Code may have been moved, merged, inlined or removed.`],
    ["asm", "Assembly", `The machine's code at -O${level}.`],
  ].map(([id, title, about]) => ({ id, title, about }));
}

/** @param {{id: string, title: string}} name @param {Stage} stage @param {Link} link @returns {View} */
export function viewOf({ id, title }, { rows, trace, graphs, functions, failure }, link) {
  const pointer = link.pointerFor(false);
  if (trace) return new ParserView(trace, pointer, (token) => link.source.lookAhead(token));
  if (functions) return functions.length > 0 ? new PassesView(functions, pointer) : emptyView("No function is reached.");
  if (graphs) return graphsView(graphs, pointer);
  if (rows) return id === "attributes" ? attributesView(rows, pointer) : rowsView(title, rows, pointer);
  return emptyView(failure ?? "");
}
