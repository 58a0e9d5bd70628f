// The source pane: the program's files, token by token.

import { clamp, make, numberAt, onKeys } from "./dom.js";
import { List } from "./list.js";

/** @import { Data, Pointer, Span } from "./data.js" */

/**
 * A token, a comment or a gap; or one line of one that has several.
 * @typedef {Span & {text: string, kind: string, line: number}} Piece
 */

/** @typedef {{file: string, number: number, pieces: number[]}} SourceLine Number 0 names the file. */

export class Source {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    /** @type {Piece[]} */
    this.pieces = [];
    /** @type {SourceLine[]} */
    this.lines = [];
    /** @type {Span | null} */
    this.marked = null;
    /** @type {Span | null} The parser's look-ahead, beyond which nothing is read yet. */
    this.ahead = null;
    /** The piece that the keys move from. */
    this.cursor = -1;
    this.split();
    this.list = new List("Source", (line) => this.build(line), (row) => this.paint(row));
    this.list.reset(this.lines.length);
  }

  split() {
    for (const { name, pieces } of this.data.files) {
      if (this.data.files.length > 1) this.lines.push({ file: name, number: 0, pieces: [] });
      let number = 1;
      this.lines.push({ file: name, number, pieces: [] });
      for (const [whole, start, end, kind] of pieces) {
        whole.split(/\r?\n/).forEach((text, index) => {
          if (index > 0) this.lines.push({ file: name, number: ++number, pieces: [] });
          const line = this.lines.length - 1;
          this.lines[line].pieces.push(this.pieces.push({ text, start, end, kind, line }) - 1);
        });
      }
    }
  }

  /** @param {number} index */
  build(index) {
    const { file, number, pieces } = this.lines[index];
    if (number === 0) return make("div", "row file", file);
    const row = make("div", "row", make("span", "gutter", String(number)));
    for (const at of pieces) {
      const piece = this.pieces[at];
      const element = row.appendChild(make("span", piece.kind, piece.text));
      element.dataset.piece = String(at);
      // An empty span, such as that of a missing `;`, belongs to the token before it.
      const isFaulty = (/** @type {Span} */ { start, end }) =>
        start === end ? piece.end === end : start < piece.end && piece.start < end;
      const fault = piece.kind || piece.text.trim() ? this.data.diagnostics.find(isFaulty) : undefined;
      if (fault) element.classList.add(fault.isError ? "error" : "warning");
    }
    return row;
  }

  /** @param {HTMLElement} row */
  paint(row) {
    const { marked, ahead } = this;
    for (const element of row.querySelectorAll("span[data-piece]")) {
      const at = Number(element.getAttribute("data-piece"));
      const { start, end } = this.pieces[at];
      element.classList.toggle("lit", marked !== null && marked.start < end && start < marked.end);
      element.classList.toggle("cursor", at === this.cursor);
      element.classList.toggle("ahead", start === ahead?.start && end === ahead.end);
      element.classList.toggle("unread", ahead !== null && start >= ahead.end);
    }
  }

  /** @param {number} at */
  isToken(at) {
    return !["", "comment"].includes(this.pieces[at]?.kind ?? "");
  }

  /** @param {Pointer} pointer */
  listen(pointer) {
    const { element } = this.list;
    const choose = (/** @type {number} */ at) => {
      if (!this.isToken(at)) return;
      this.cursor = at;
      pointer.choose(this.pieces[at]);
    };
    element.addEventListener("click", (event) => choose(numberAt(event, "piece")));
    element.addEventListener("mouseleave", pointer.leave);
    element.addEventListener("mousemove", (event) => {
      const at = numberAt(event, "piece");
      if (this.isToken(at)) pointer.point(this.pieces[at]);
    });

    const seek = (/** @type {number} */ from, /** @type {number} */ direction) => {
      let at = from;
      while (this.pieces[at] && !this.isToken(at)) at += direction;
      if (!this.pieces[at]) return;
      choose(at);
      this.list.reveal(this.pieces[at].line, ".cursor");
    };
    const byLines = (/** @type {number} */ count) => {
      let line = clamp((this.pieces[this.cursor]?.line ?? -1) + count, 0, this.lines.length - 1);
      const firstToken = () => this.lines[line].pieces.find((at) => this.isToken(at));
      while (this.lines[line] && firstToken() === undefined) line += Math.sign(count);
      if (this.lines[line]) seek(firstToken() ?? 0, 1);
    };
    onKeys(element, {
      ArrowRight: () => seek(this.cursor + 1, 1),
      ArrowLeft: () => seek(this.cursor - 1, -1),
      ArrowDown: () => byLines(1),
      ArrowUp: () => byLines(-1),
      PageDown: () => byLines(this.list.pageLength),
      PageUp: () => byLines(-this.list.pageLength),
      Home: () => seek(0, 1),
      End: () => seek(this.pieces.length - 1, -1),
    });
  }

  /** The piece in which a span starts, or at whose end it stands. @param {Span} span */
  pieceAt({ start, end }) {
    const holds = (/** @type {Piece} */ piece) =>
      piece.start <= start && (start < piece.end || end === piece.end);
    return end > 0 ? this.pieces.find(holds) : undefined;
  }

  /** @param {Span | null} span */
  mark(span) {
    this.marked = span;
    this.list.draw();
  }

  /** @param {Span} span */
  reveal(span) {
    const piece = this.pieceAt(span);
    if (piece) this.list.reveal(piece.line, ".lit, .ahead");
  }

  /** @param {Span | null} span */
  lookAhead(span) {
    this.ahead = span;
    this.list.draw();
    if (span) this.reveal(span);
  }

  /** A span in words, such as "prog.let:3  a % b". @param {Span} span */
  describe(span) {
    const first = this.pieceAt(span);
    if (!first) return "This has no source of its own.";
    const { file, number, pieces } = this.lines[first.line];
    const inside = pieces.map((at) => this.pieces[at]).filter(({ start }) => start >= span.start && start < span.end);
    return `${file}:${number}  ${inside.map(({ text }) => text).join("").slice(0, 80)}`;
  }
}
