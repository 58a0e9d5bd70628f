// What letc has put in the page (see src/stages/explorer.rs), and how spans compare.

/**
 * Bytes of the source. The files lie end to end, and a span that ends at 0 stands for no source.
 * @typedef {{start: number, end: number}} Span
 */

/** @typedef {[name: string, value: string, isInherited: boolean]} Attribute */

/**
 * A line of a listing, or a node of a tree in preorder.
 * @typedef {[text: string, start: number, end: number, depth?: number, attributes?: Attribute[]]} Row
 */

/**
 * @typedef {object} Trace
 * @property {[name: string, hasNode: boolean][]} symbols The terminals, then the nonterminals.
 * @property {number} terminals How many there are. The first is the end of the input.
 * @property {number[][]} bodies The right sides of productions.
 * @property {number[]} moves For each step a body's number, MATCH or FAIL.
 * @property {Row[]} tokens
 */

/** @typedef {{markup: string, rows: Row[]}} Drawing */
/** @typedef {{pass: string, rows: Row[]}} Version A function after a pass. */
/** @typedef {{rows?: Row[], trace?: Trace, graphs?: Drawing[], functions?: Version[][], failure?: string}} Stage */
/** @typedef {{name: string, pieces: [text: string, start: number, end: number, kind: string][]}} SourceFile */

/**
 * @typedef {object} Data
 * @property {SourceFile[]} files The main file is the first.
 * @property {(Span & {text: string, isError: boolean})[]} diagnostics
 * @property {number} level
 * @property {Record<string, Stage | undefined>} stages Those that the program reaches.
 */

/**
 * How a pane tells the page where the reader points. A choice stays when the pointer leaves.
 * @typedef {{point: (span: Span) => void, choose: (span: Span) => void, leave: () => void}} Pointer
 */

/**
 * A stage on the screen. `find` highlights the counterpart of a piece of source, and gives the
 * source that this counterpart stands for. `mark` highlights a span that the view itself reported.
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(span: Span | null, isChoice: boolean) => Span | null} find
 * @property {(span: Span | null) => void} mark
 * @property {() => void} [enter] Called when its tab is opened.
 */

export const MATCH = -1;
export const FAIL = -2;

/** @param {Row} row @returns {Span} */
export function spanOf(row) {
  return { start: row[1], end: row[2] };
}

/** @param {Row} row @param {Span | null} span */
export function isWithin(row, span) {
  return span !== null && row[2] > 0 && span.start <= row[1] && row[2] <= span.end;
}

/** @param {Row} row @param {Span | null} span */
export function isExactly(row, span) {
  return span !== null && row[2] > 0 && span.start === row[1] && row[2] === span.end;
}

/**
 * The row that a piece of source has become: the narrowest that holds it, or failing that the
 * widest inside it. Gives -1 if the piece has left no trace.
 * @param {Row[]} rows
 * @param {Span} span
 */
export function counterpart(rows, span) {
  let [holder, part] = [-1, -1];
  const width = (/** @type {number} */ index) => rows[index][2] - rows[index][1];
  rows.forEach((row, index) => {
    if (row[2] > 0 && row[1] <= span.start && span.end <= row[2]) {
      // Of a chain of nodes with one span, the innermost says the most.
      const isInner = holder === index - 1 && (row[3] ?? 0) > (rows[holder]?.[3] ?? 0);
      const margin = holder < 0 ? 1 : width(holder) - width(index);
      if (margin > 0 || (margin === 0 && isInner)) holder = index;
    } else if (isWithin(row, span) && (part < 0 || width(index) > width(part))) {
      part = index;
    }
  });
  return holder >= 0 ? holder : part;
}
