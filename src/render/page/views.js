// The stages that stand still: listings, trees and drawings.

import { counterpart, isExactly, isWithin, spanOf } from "./data.js";
import { clamp, make, numberAt, onKeys } from "./dom.js";
import { List } from "./list.js";

/** @import { Attribute, Drawing, Pointer, Row, Span, View } from "./data.js" */

/** A deeper node is not indented further. */
const DEEPEST = 400;

/** What each group of the pattern is coloured as: near enough for IR, bytecode and assembly. */
const KINDS = ["comment", "string", "register", "callee", "number"];
const WORDS = /((?:^|\s\s); .*)|("(?:[^"\\]|\\.)*"|'\S+')|(%[\p{L}\d_.]+|\br\d+\b)|(@[\p{L}\d_.]+)|((?<![\w.:])\$?-?\d[\d.]*(?![\w:]))/gu;

/** @param {string} text */
function codeRow(text) {
  const row = make("div", /^(fn |define )|^\s*("[^"]*"|\S+|\S+\(.*\)):(\s+;.*)?$/.test(text) ? "row heading" : "row");
  let done = 0;
  for (const match of text.matchAll(WORDS)) {
    const kind = KINDS[match.slice(1).findIndex(Boolean)];
    row.append(text.slice(done, match.index), make("span", kind, match[0]));
    done = match.index + match[0].length;
  }
  row.append(text.slice(done));
  return row;
}

/** @param {Attribute} attribute */
function chip([name, value, isInherited]) {
  const [kind, arrow] = isInherited ? ["inherited", "↓"] : ["synthesized", "↑"];
  return make("span", `chip ${kind}`, `${arrow}${name} = ${value}`);
}

/** @param {string} text @param {number} depth */
export function treeRow(text, depth) {
  const guides = make("span", "guides");
  guides.style.width = `${2 * Math.min(depth, DEEPEST)}ch`;
  const [, role = "", kind, detail = ""] = /^(\S+: )?(\S*)( .*)?$/s.exec(text) ?? ["", "", text];
  const head = make("span", kind.startsWith("'") ? "keyword" : "", kind);
  const label = make("span", "label", make("span", "comment", role), head, make("span", "callee", detail));
  return make("div", "row", guides, label);
}

/** @param {Row} row */
function anyRow([text, , , depth, attributes = []]) {
  if (depth === undefined) return codeRow(text);
  const row = treeRow(text, depth);
  row.append(...attributes.map(chip));
  return row;
}

/**
 * A listing or a tree.
 * @param {string} label
 * @param {Row[]} rows
 * @param {Pointer} pointer
 * @param {object} [options]
 * @param {(index: number) => void} [options.onCurrent] Told of the row in focus, or -1.
 * @param {(index: number) => string} [options.classOf] A further class for a row, or "".
 * @returns {View}
 */
export function rowsView(label, rows, pointer, { onCurrent, classOf } = {}) {
  /** @type {Span | null} */
  let marked = null;
  let [current, chosen] = [-1, -1];
  const list = new List(label, (index) => anyRow(rows[index]), (row, index) => {
    if (classOf?.(index)) row.classList.add(classOf(index));
    row.classList.toggle("lit", isWithin(rows[index], marked));
    row.classList.toggle("exact", isExactly(rows[index], marked));
    row.classList.toggle("cursor", index === current);
  });
  list.reset(rows.length);

  /** @param {Span | null} span */
  function mark(span) {
    marked = span;
    if (!span) current = -1;
    list.draw();
    onCurrent?.(current);
  }
  /** @param {number} index */
  function choose(index) {
    current = chosen = clamp(index, 0, rows.length - 1);
    pointer.choose(spanOf(rows[current]));
  }
  /** @param {number} index */
  function go(index) {
    choose(index);
    list.reveal(current, ".label");
  }
  const { element } = list;
  element.addEventListener("click", (event) => {
    if (numberAt(event, "row") >= 0) choose(numberAt(event, "row"));
  });
  element.addEventListener("mousemove", (event) => {
    if (numberAt(event, "row") < 0) return;
    current = numberAt(event, "row");
    pointer.point(spanOf(rows[current]));
  });
  element.addEventListener("mouseleave", () => {
    current = chosen;
    pointer.leave();
  });
  onKeys(element, {
    ArrowDown: () => go(chosen + 1),
    ArrowUp: () => go(chosen - 1),
    PageDown: () => go(chosen + list.pageLength),
    PageUp: () => go(chosen - list.pageLength),
    Home: () => go(0),
    End: () => go(rows.length),
  });

  /** @type {View["find"]} */
  function find(span, isChoice) {
    current = span ? counterpart(rows, span) : -1;
    if (isChoice) chosen = current;
    mark(current >= 0 ? spanOf(rows[current]) : null);
    if (current >= 0) list.reveal(current, ".label");
    return marked;
  }
  return { element, find, mark };
}

/**
 * The decorated tree, above a card that shows which way the attributes of one node flow.
 * @param {Row[]} rows
 * @param {Pointer} pointer
 * @returns {View}
 */
export function attributesView(rows, pointer) {
  const card = make("div", "card");
  /** @param {number} index */
  function show(index) {
    if (index < 0) {
      card.replaceChildren(make("p", "comment", "Point at a node to see which way its attributes flow."));
      return;
    }
    const [label, , , depth = 0, attributes = []] = rows[index];
    let parent = index;
    while (parent >= 0 && (rows[parent][3] ?? 0) >= depth) parent--;
    const side = (/** @type {boolean} */ isInherited, /** @type {string} */ title) => {
      const chips = attributes.filter((attribute) => attribute[2] === isInherited).map(chip);
      const kind = isInherited ? "inherited" : "synthesized";
      return make("div", `flow ${kind}`, make("h2", "", title), ...(chips.length > 0 ? chips : ["none"]));
    };
    card.replaceChildren(
      make("div", "node parent", rows[parent]?.[0] ?? "no parent"),
      side(true, "Inherited"),
      side(false, "Synthesized"),
      make("div", "node", label),
    );
  }
  show(-1);
  const tree = rowsView("Attributes", rows, pointer, { onCurrent: show });
  return { ...tree, element: make("div", "column", tree.element, card) };
}

/**
 * Graphs that letc has drawn, whose lines of text are instructions.
 * @param {Drawing[]} graphs
 * @param {Pointer} pointer
 * @returns {View}
 */
export function graphsView(graphs, pointer) {
  const element = make("div", "drawings");
  element.tabIndex = 0;
  /** @type {Row[]} */
  const rows = [];
  /** @type {Element[]} */
  const texts = [];
  for (const graph of graphs) {
    const figure = element.appendChild(make("figure", ""));
    // The page's only markup from data, in which letc has escaped whatever the user wrote.
    figure.innerHTML = graph.markup;
    // The instructions are drawn in order, with the names of blocks and edges among them.
    let next = 0;
    for (const text of figure.querySelectorAll("text.ink")) {
      if (text.textContent !== graph.rows[next]?.[0]) continue;
      text.setAttribute("data-row", String(rows.push(graph.rows[next++]) - 1));
      texts.push(text);
    }
  }

  /** @param {Span | null} span */
  function mark(span) {
    texts.forEach((text, index) => text.classList.toggle("lit", isWithin(rows[index], span)));
  }
  /** @param {(span: Span) => void} tell @returns {(event: Event) => void} */
  const telling = (tell) => (event) => {
    if (numberAt(event, "row") >= 0) tell(spanOf(rows[numberAt(event, "row")]));
  };
  element.addEventListener("click", telling(pointer.choose));
  element.addEventListener("mousemove", telling(pointer.point));
  element.addEventListener("mouseleave", pointer.leave);

  /** @type {View["find"]} */
  function find(span) {
    const index = span ? counterpart(rows, span) : -1;
    const found = index >= 0 ? spanOf(rows[index]) : null;
    mark(found);
    texts[index]?.scrollIntoView({ block: "nearest", inline: "nearest" });
    return found;
  }
  return { element, find, mark };
}

/** A stage that has only a reason for being empty. @param {string} reason @returns {View} */
export function emptyView(reason) {
  return { element: make("p", "empty", reason), find: () => null, mark: () => {} };
}
