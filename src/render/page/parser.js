// The parser, step by step: its stack, its look-ahead, its move, and the tree so far.

import { FAIL, MATCH, isWithin, spanOf } from "./data.js";
import { derive, shortDepthOf, stackFrom } from "./derivation.js";
import { clamp, make, numberAt, onKeys } from "./dom.js";
import { List } from "./list.js";
import { treeRow } from "./views.js";

/** @import { Pointer, Row, Span, Trace, View } from "./data.js" */
/** @import { ParseNode } from "./derivation.js" */

/** @implements {View} */
export class ParserView {
  /**
   * @param {Trace} trace
   * @param {Pointer} pointer
   * @param {(token: Span) => void} lookAhead Told of the look-ahead at each step.
   */
  constructor(trace, pointer, lookAhead) {
    this.trace = trace;
    this.lookAhead = lookAhead;
    this.popped = derive(trace);
    this.step = 0;
    /** @type {ParseNode[]} */
    this.stack = [];
    /** @type {ParseNode[]} The rows of the tree. */
    this.nodes = [];
    /** @type {Span | null} */
    this.marked = null;

    this.slider = make("input", "");
    Object.assign(this.slider, { type: "range", max: this.popped.length - 1, ariaLabel: "Step" });
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
    this.showsAll = make("input", "");
    this.showsAll.type = "checkbox";
    this.showsAll.addEventListener("change", () => this.go(this.step));
    this.counter = make("span", "counter");
    this.move = make("div", "move");
    this.move.role = "status";
    this.stackList = new List("Stack", (index) => make("div", "row", this.name(this.stack[index].symbol)),
      (row, index) => row.classList.toggle("top", index === 0));
    this.treeList = new List("Tree", (index) => this.build(this.nodes[index]),
      (row, index) => row.classList.toggle("lit", isWithin(this.rowOf(this.nodes[index]), this.marked)));

    const option = make("label", "", this.showsAll, " every node");
    this.element = make("div", "column");
    this.element.append(this.controls(), this.move, make("div", "halves",
      make("div", "column stack", make("h2", "", "Stack"), this.stackList.element),
      make("div", "column tree", make("h2", "", "Tree so far", option), this.treeList.element)));
    this.listen(pointer);
  }

  controls() {
    /** @type {[key: string, face: string, label: string, action: () => void][]} */
    const commands = [
      ["Home", "⇤", "First step", () => this.go(0)],
      ["PageUp", "«", "Previous token", () => this.goToToken(this.popped[Math.max(0, this.step - 1)].token)],
      ["ArrowLeft", "‹ Back", "Step back", () => this.go(this.step - 1)],
      ["ArrowRight", "Step ›", "Step forward", () => this.go(this.step + 1)],
      ["PageDown", "»", "Next token", () => this.goToToken(this.popped[this.step].token + 1)],
      ["End", "⇥", "Last step", () => this.go(Infinity)],
    ];
    onKeys(this.element, Object.fromEntries(commands.map(([key, , , action]) => [key, action])));
    const buttons = commands.map(([key, face, label, onclick]) =>
      Object.assign(make("button", "", face), { ariaLabel: label, title: `${label} (${key})`, onclick }));
    return make("div", "controls", ...buttons, this.slider, this.counter);
  }

  /** @param {Pointer} pointer */
  listen(pointer) {
    const { element } = this.treeList;
    element.addEventListener("mouseleave", pointer.leave);
    element.addEventListener("mousemove", (event) => {
      const node = this.nodes[numberAt(event, "row")];
      if (node) pointer.point(spanOf(this.rowOf(node)));
    });
    element.addEventListener("click", (event) => this.go(this.nodes[numberAt(event, "row")]?.step ?? this.step));
  }

  /** @param {number} symbol */
  name(symbol) {
    return this.trace.symbols[symbol][0];
  }

  /** A node with the source that it derives by the end. @param {ParseNode} node @returns {Row} */
  rowOf({ token, end }) {
    const { tokens } = this.trace;
    return token < end ? ["", tokens[token][1], tokens[end - 1][2]] : ["", 0, 0];
  }

  /** @param {ParseNode} node */
  build(node) {
    const isDone = node.step < this.step;
    const isMatched = isDone && node.symbol < this.trace.terminals;
    const isEmpty = isDone && this.trace.bodies[this.trace.moves[node.step]]?.length === 0;
    const text = isMatched ? this.trace.tokens[node.token][0] : this.name(node.symbol);
    const row = treeRow(isEmpty ? `${text} ε` : text, this.showsAll.checked ? node.depth : shortDepthOf(node));
    row.classList.toggle("pending", node.step > this.step);
    row.classList.toggle("top", node.step === this.step);
    return row;
  }

  describeMove() {
    const { moves, bodies } = this.trace;
    const [move, { symbol }] = [moves[this.step], this.stack[0]];
    if (move === FAIL && symbol < this.trace.terminals) return `syntax error: expected ${this.name(symbol)}`;
    if (move === FAIL) return `syntax error: the table has no entry for ${this.name(symbol)}`;
    if (move === MATCH) return symbol === 0 ? "accept" : `match ${this.name(symbol)}`;
    const body = bodies[move].map((each) => this.name(each)).join(" ");
    return `${this.name(symbol)} → ${body || "ε"}`;
  }

  /** Shows the parser as it is about to make a step. @param {number} step */
  go(step) {
    this.step = clamp(step, 0, this.popped.length - 1);
    this.stack = stackFrom(this.popped[this.step]);
    const done = this.popped.slice(0, this.step).filter((node) => this.showsAll.checked || node.isKept);
    // The end marker, at the bottom of the stack, is no part of the tree.
    this.nodes = done.concat(this.stack.slice(0, -1));
    this.stackList.reset(this.stack.length);
    this.treeList.reset(this.nodes.length);
    this.treeList.reveal(Math.min(done.length, this.nodes.length - 1), ".label");

    const token = this.trace.tokens[this.stack[0].token];
    const fact = (/** @type {string} */ title, /** @type {string} */ text) =>
      make("div", "", make("h2", "", title), make("code", "", text));
    this.move.replaceChildren(fact("Look-ahead", token[0]), fact("Next move", this.describeMove()));
    this.move.classList.toggle("failed", this.trace.moves[this.step] === FAIL);
    this.slider.valueAsNumber = this.step;
    this.counter.textContent = `${this.step + 1} / ${this.popped.length}`;
    this.lookAhead(spanOf(token));
  }

  /** Goes to where a token becomes the look-ahead. @param {number} token */
  goToToken(token) {
    const step = this.popped.findIndex((node) => node.token >= token);
    this.go(step < 0 ? Infinity : step);
  }

  enter() {
    this.go(this.step);
  }

  /** @param {Span | null} span */
  mark(span) {
    this.marked = span;
    this.treeList.draw();
  }

  /** @param {Span | null} span @param {boolean} isChoice */
  find(span, isChoice) {
    const { tokens } = this.trace;
    const token = span ? tokens.findIndex((row) => isWithin(row, span)) : -1;
    if (isChoice && token >= 0) this.goToToken(token);
    this.mark(span);
    return token >= 0 ? span : null;
  }
}
