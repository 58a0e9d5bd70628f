// The parser's moves, replayed once into a tree from which any step can be read off.
//
// An LL(1) parser pops the nodes of the parse tree in preorder, one at each step. So before step k
// the tree is the first k nodes that are popped, followed by what is on the stack.

import { MATCH } from "./data.js";

/** @import { Trace } from "./data.js" */

/**
 * @typedef {object} ParseNode
 * @property {number} symbol
 * @property {ParseNode | null} parent
 * @property {ParseNode | null} below What lies under it on the stack.
 * @property {number} step When it is on top of the stack; Infinity if the parser stops before.
 * @property {number} token The look-ahead at that step.
 * @property {number} end The token after the last that it derives.
 * @property {number} depth
 * @property {number} shortDepth Its depth among the nodes that are kept.
 * @property {boolean} isKept Whether the syntax tree has it too.
 * @property {number} weight How many children it has in the syntax tree; a token counts as two.
 */

/** @param {number} symbol @param {ParseNode | null} parent @param {ParseNode | null} below @returns {ParseNode} */
function pushed(symbol, parent, below) {
  const depth = parent ? parent.depth + 1 : 0;
  return { symbol, parent, below, step: Infinity, token: 0, end: 0, depth, shortDepth: 0, isKept: false, weight: 0 };
}

/** The node that is on top of the stack at each step. @param {Trace} trace */
export function derive({ symbols, terminals, bodies, moves }) {
  /** @type {ParseNode[]} */
  const popped = [];
  /** @type {ParseNode | null} */
  let top = pushed(terminals, null, pushed(0, null, null));
  let token = 0;
  for (const move of moves) {
    if (!top) break;
    /** @type {ParseNode} */
    const node = top;
    node.step = popped.push(node) - 1;
    node.token = token;
    if (move === MATCH) token++;
    node.end = token;
    top = node.below;
    for (const symbol of bodies[move]?.toReversed() ?? []) top = pushed(symbol, node, top);
  }

  // As in the syntax tree, a list gives its items to its parent, and a chain of rules shows its last.
  for (const node of popped.toReversed()) {
    if (node.symbol < terminals) node.weight = 2;
    const hasNode = symbols[node.symbol][1];
    node.isKept = !node.parent || (hasNode && node.weight > 1);
    if (!node.parent) continue;
    node.parent.weight += hasNode && node.symbol >= terminals ? Math.min(node.weight, 1) : node.weight;
    node.parent.end = Math.max(node.parent.end, node.end);
  }
  for (const node of popped) node.shortDepth = shortDepthOf(node);
  return popped;
}

/** @param {ParseNode} node */
export function shortDepthOf({ parent }) {
  return parent ? parent.shortDepth + Number(parent.isKept) : 0;
}

/** The stack from a node down. @param {ParseNode} top */
export function stackFrom(top) {
  const stack = [top];
  for (let node = top.below; node; node = node.below) stack.push(node);
  return stack;
}
