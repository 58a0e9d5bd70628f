// The explorer's stages, made anew as the program is typed, and linked to the editor.

import { EditorView } from "@codemirror/view";

import type { Editor } from "../editor/editor";
import { Layer } from "../editor/fields";
import { Link, type SourcePane, type Span, UNREACHED, byId, emptyView, make, stagesAt, viewOf } from "../explorer";
import { explain } from "../results";
import type { Pane, Workspace } from "../workspace";

type Named = ReturnType<typeof stagesAt>[number];

/** As src/playground/programs.rs compiles. */
const LEVEL = 2;

/** A pane for each stage up to the bytecode. They share one element. */
export function stagePanes(workspace: Workspace): Pane[] {
  const all = stagesAt(LEVEL);
  const stages = new Stages(workspace);
  const own = all.slice(0, all.findIndex(({ id }) => id === "bytecode") + 1);
  return own.map((stage) => ({
    title: stage.title,
    element: stages.element,
    refresh: () => stages.show(stage),
    leave: () => stages.source.unmark(),
  }));
}

class Stages {
  readonly element: HTMLElement;
  private readonly about = make("p", "about");
  private readonly holder = make("div", "fills stage");
  private readonly link: Link;
  readonly source: EditedSource;
  /** Whether the view's spans are those of the text. */
  private isCurrent = (): boolean => false;

  constructor(private readonly workspace: Workspace) {
    const { editor } = workspace;
    this.element = make("div", "column", this.about, this.holder);
    this.source = new EditedSource(editor, () => this.isLinked());
    this.link = new Link(this.source, byId("status"));
    const pointer = this.link.pointerFor(true);
    editor.extensions.push(
      EditorView.domEventHandlers({
        mousemove: (event, view) => {
          const span = this.isLinked() && event.buttons === 0 && this.source.tokenAt(view.posAtCoords(event));
          if (span) pointer.point(span);
        },
        mouseleave: () => void (this.isLinked() && pointer.leave()),
      }),
      // The editor cannot be changed from within its own update.
      EditorView.updateListener.of(({ selectionSet }) => selectionSet && queueMicrotask(() => this.followCursor())),
    );
  }

  async show(stage: Named): Promise<void> {
    const { editor, engine } = this.workspace;
    const isCurrent = editor.watch();
    const reply = await engine.results.askInstead(editor.source, { ask: "stage", stage: stage.id });
    if (reply.kind === "replaced" || !isCurrent()) return;
    const data = reply.kind === "answer" ? (reply.answer ?? { failure: UNREACHED }) : { failure: explain(reply) };
    const view = viewOf(stage, data, this.link);

    this.isCurrent = isCurrent;
    this.about.textContent = stage.about;
    this.holder.replaceChildren(view.element);
    this.link.view = emptyView("");
    this.link.clear();
    this.link.open(view);
    if (editor.view.state.selection.main.head > 0) this.followCursor();
  }

  private isLinked(): boolean {
    return !this.element.hidden && this.isCurrent();
  }

  private followCursor(): void {
    if (!this.isLinked()) return this.source.unmark();
    const span = this.source.tokenAt(this.workspace.editor.view.state.selection.main.head);
    if (span) this.link.pointerFor(true).choose(span);
    else this.link.clear();
  }
}

/** The editor in the place of the explorer's pane for the source. */
class EditedSource implements SourcePane {
  private readonly lit = new Layer();
  private readonly ahead = new Layer();

  constructor(
    private readonly editor: Editor,
    private readonly isLinked: () => boolean,
  ) {
    editor.extensions.push(this.lit.extension, this.ahead.extension);
  }

  /** The token that holds a position of the editor, or else ends at it. */
  tokenAt(position: number | null): Span | undefined {
    if (position === null) return undefined;
    const byte = this.editor.offsets.toByte(position);
    return this.editor.tokens.findLast(({ start, end }) => start <= byte && byte <= end);
  }

  mark(span: Span | null): void {
    this.paint(this.lit, span, "lit");
  }

  lookAhead(span: Span | null): void {
    this.paint(this.ahead, span, "ahead");
    if (span) this.reveal(span);
  }

  unmark(): void {
    this.mark(null);
    this.lookAhead(null);
  }

  /** It never scrolls from under somebody who is typing, and never the page around the editor. */
  reveal(span: Span): void {
    const { view, offsets } = this.editor;
    if (!this.has(span) || view.hasFocus) return;
    const { top, bottom } = view.lineBlockAt(offsets.toUnit(span.start));
    const box = view.scrollDOM;
    if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) box.scrollTop = top - box.clientHeight / 3;
  }

  describe(span: Span): string {
    if (!this.has(span)) return "This has no source in the editor.";
    const { from, to } = this.editor.offsets.range(span);
    const { doc } = this.editor.view.state;
    const line = doc.lineAt(from);
    return `${this.editor.source.name}:${line.number}  ${doc.sliceString(from, Math.min(to, line.to, from + 80))}`;
  }

  /** Other spans are of the prelude, or of an imported file. */
  private has({ end }: Span): boolean {
    return this.isLinked() && end > 0 && end <= this.editor.offsets.size;
  }

  private paint(layer: Layer, span: Span | null, className: string): void {
    layer.set(this.editor.view, span && this.has(span) ? [{ ...this.editor.offsets.range(span), className }] : []);
  }
}
