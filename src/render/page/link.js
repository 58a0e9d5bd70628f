// The link between the source and the open stage: what is pointed at in one is lit in both.

import { emptyView } from "./views.js";

/** @import { Pointer, Span, View } from "./data.js" */

/**
 * @typedef {object} SourcePane
 * @property {(span: Span | null) => void} mark
 * @property {(span: Span) => void} reveal
 * @property {(span: Span | null) => void} lookAhead
 * @property {(span: Span) => string} describe
 */

export class Link {
  /** @param {SourcePane} source @param {HTMLElement} status Says in words what is lit. */
  constructor(source, status) {
    this.source = source;
    this.status = status;
    this.view = emptyView("");
    /** @type {{span: Span, isFromSource: boolean} | null} What stays lit when nothing is pointed at. */
    this.choice = null;
  }

  /** Goes on with another view, which is on the screen already. @param {View} view */
  open(view) {
    this.view = view;
    this.source.lookAhead(null);
    view.enter?.();
    if (this.choice) this.choice.isFromSource = true;
    this.showFromSource(this.choice?.span ?? null, true);
  }

  clear() {
    this.choice = null;
    this.showFromSource(null, true);
  }

  /** @param {Span | null} span @param {boolean} isChoice */
  showFromSource(span, isChoice) {
    const found = this.view.find(span, isChoice);
    this.source.mark(found ?? span);
    const remark = found ? "" : "  (nothing in this stage comes from it)";
    this.status.textContent = span ? this.source.describe(found ?? span) + remark : "";
  }

  /** @param {Span | null} span */
  showFromStage(span) {
    this.view.mark(span);
    this.source.mark(span);
    if (span) this.source.reveal(span);
    this.status.textContent = span ? this.source.describe(span) : "";
  }

  /** @param {boolean} isFromSource @returns {Pointer} */
  pointerFor(isFromSource) {
    /** @param {Span | null} span @param {boolean} isChoice */
    const show = (span, isChoice) => (isFromSource ? this.showFromSource(span, isChoice) : this.showFromStage(span));
    return {
      point: (span) => show(span, false),
      choose: (span) => {
        this.choice = { span, isFromSource };
        show(span, true);
      },
      leave: () => {
        if (this.choice?.isFromSource) this.showFromSource(this.choice.span, false);
        else show(this.choice?.span ?? null, false);
      },
    };
  }
}
