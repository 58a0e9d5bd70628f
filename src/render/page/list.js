// A scrolling list that has elements only for the rows in view, so its length costs nothing.

import { make } from "./dom.js";

/** In pixels; `--row` in explorer.css. */
const ROW_HEIGHT = 21;
const SPARE_ROWS = 8;

export class List {
  /**
   * @param {string} label
   * @param {(index: number) => HTMLElement} build Makes a row as it comes into view.
   * @param {(row: HTMLElement, index: number) => void} paint Sets a row's highlights.
   */
  constructor(label, build, paint) {
    this.build = build;
    this.paint = paint;
    this.length = 0;
    /** @type {Map<number, HTMLElement>} */
    this.shown = new Map();
    this.content = make("div", "rows");
    this.element = make("div", "list", this.content);
    this.element.tabIndex = 0;
    this.element.role = "group";
    this.element.ariaLabel = label;
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Forgets the rows that it has built. @param {number} length */
  reset(length) {
    this.length = length;
    this.shown.clear();
    this.content.style.height = `${length * ROW_HEIGHT}px`;
    this.draw();
  }

  get pageLength() {
    return Math.floor(this.element.clientHeight / ROW_HEIGHT);
  }

  draw() {
    const top = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const first = Math.max(0, top - SPARE_ROWS);
    const end = Math.min(this.length, top + this.pageLength + SPARE_ROWS);
    const before = this.shown;
    this.shown = new Map();
    for (let index = first; index < end; index++) {
      const row = before.get(index) ?? this.build(index);
      row.dataset.row = String(index);
      this.paint(row, index);
      this.shown.set(index, row);
    }
    const isSame = before.size === this.shown.size && before.has(first) && before.has(end - 1);
    if (isSame) return;
    this.content.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.content.replaceChildren(...this.shown.values());
  }

  /**
   * Scrolls a row into view, if it is not.
   * @param {number} index
   * @param {string} [part] A selector for the part of the row that must not be off to one side.
   */
  reveal(index, part) {
    const { element } = this;
    const offset = index * ROW_HEIGHT - element.scrollTop;
    if (offset < 0 || offset + 2 * ROW_HEIGHT > element.clientHeight) {
      element.scrollTop = index * ROW_HEIGHT - element.clientHeight / 3;
    }
    this.draw();
    const box = part && this.shown.get(index)?.querySelector(part)?.getBoundingClientRect();
    if (!box) return;
    const left = box.left - element.getBoundingClientRect().left;
    if (left < 0 || left + Math.min(box.width, 120) > element.clientWidth) {
      element.scrollLeft += left - element.clientWidth / 2;
    }
  }
}
