// The passes, step by step: one function after each pass that changed it, with the changes marked.

import { counterpart } from "./data.js";
import { clamp, make, onKeys } from "./dom.js";
import { emptyView, rowsView } from "./views.js";

/** @import { Pointer, Row, Span, Version, View } from "./data.js" */

/** @typedef {{row: Row, change: "" | "added" | "removed"}} ComparedRow */

/**
 * The rows of a version, with those of the one before that have gone. A pass that leaves hardly a line
 * as it was has translated the function, and nothing is marked.
 * @param {Row[]} before
 * @param {Row[]} after
 * @returns {ComparedRow[]}
 */
function compare(before, after) {
  /** @type {Map<string, number>} How often each line is still to come. */
  const toCome = new Map();
  for (const [text] of after) toCome.set(text, (toCome.get(text) ?? 0) + 1);

  /** @type {ComparedRow[]} */
  const rows = [];
  let next = 0;
  function takeRemoved() {
    while (next < before.length && !toCome.get(before[next][0])) {
      rows.push({ row: before[next++], change: "removed" });
    }
  }
  for (const row of after) {
    takeRemoved();
    const isKept = before[next]?.[0] === row[0];
    if (isKept) next++;
    rows.push({ row, change: isKept ? "" : "added" });
    toCome.set(row[0], (toCome.get(row[0]) ?? 0) - 1);
  }
  takeRemoved();

  const kept = rows.filter(({ change }) => change === "").length;
  return 4 * kept > Math.min(before.length, after.length) ? rows : after.map((row) => ({ row, change: "" }));
}

/** @implements {View} */
export class PassesView {
  /**
   * @param {Version[][]} functions The versions of each.
   * @param {Pointer} pointer
   */
  constructor(functions, pointer) {
    this.functions = functions;
    this.pointer = pointer;
    this.shown = 0;
    this.step = 0;
    this.listing = emptyView("");
    /** @type {Span | null} */
    this.marked = null;

    const names = functions.map((versions) => /^fn (.*?)\((%|\))/.exec(versions[0].rows[0][0])?.[1] ?? "");
    this.chooser = make("select", "", ...names.map((name) => make("option", "", name)));
    this.chooser.ariaLabel = "Function";
    this.chooser.addEventListener("change", () => this.open(this.chooser.selectedIndex));
    this.slider = make("input", "");
    Object.assign(this.slider, { type: "range", ariaLabel: "Pass" });
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
    this.counter = make("span", "counter");
    this.title = make("p", "pass");
    this.title.role = "status";

    const back = () => this.go(this.step - 1);
    const forward = () => this.go(this.step + 1);
    const buttons = [
      Object.assign(make("button", "", "‹ Back"), { title: "Previous pass (ArrowLeft)", onclick: back }),
      Object.assign(make("button", "", "Step ›"), { title: "Next pass (ArrowRight)", onclick: forward }),
    ];
    const controls = make("div", "controls", this.chooser, ...buttons, this.slider, this.counter);
    this.element = make("div", "column", controls, this.title, this.listing.element);
    onKeys(this.element, { ArrowLeft: back, ArrowRight: forward });
    this.open(0);
  }

  /** Shows another function, after the same pass if that has changed it too. @param {number} index */
  open(index) {
    const { pass } = this.functions[this.shown][this.step];
    this.shown = this.chooser.selectedIndex = index;
    this.go(this.functions[index].findIndex((version) => version.pass === pass));
  }

  /** @param {number} step */
  go(step) {
    const versions = this.functions[this.shown];
    this.step = clamp(step, 0, versions.length - 1);
    const { pass, rows } = versions[this.step];
    const compared = compare(versions[this.step - 1]?.rows ?? rows, rows);
    const listing = rowsView("Passes", compared.map(({ row }) => row), this.pointer, {
      classOf: (index) => compared[index].change,
    });

    const old = this.listing.element;
    const hadFocus = document.activeElement === old;
    const { scrollTop } = old;
    old.replaceWith(listing.element);
    this.listing = listing;
    listing.element.scrollTop = scrollTop;
    listing.mark(this.marked);
    if (hadFocus) listing.element.focus();

    Object.assign(this.slider, { max: versions.length - 1, value: this.step });
    this.counter.textContent = `${this.step + 1} of ${versions.length}`;
    this.title.replaceChildren("After ", make("b", "", pass));
  }

  /** @param {Span | null} span @param {boolean} isChoice */
  find(span, isChoice) {
    if (span) this.openFunctionOf(span);
    this.marked = this.listing.find(span, isChoice);
    return this.marked;
  }

  /** @param {Span} span */
  openFunctionOf(span) {
    // The instances of a generic function have the same source, so the one that is shown comes first.
    const order = [this.shown, ...this.functions.keys()];
    const rows = order.flatMap((index) => this.functions[index][0].rows.map((row) => ({ row, index })));
    const home = rows[counterpart(rows.map(({ row }) => row), span)]?.index ?? this.shown;
    if (home !== this.shown) this.open(home);
  }

  /** @param {Span | null} span */
  mark(span) {
    this.marked = span;
    this.listing.mark(span);
  }
}
