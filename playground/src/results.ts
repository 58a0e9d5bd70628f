// A box for an answer of the workbench's: its result, or why there is none.

import { make } from "./explorer";
import type { Framed, NoAnswer, Shown } from "./protocol";
import { region, sentence } from "./widgets";

export type FramedReply<Result> = { kind: "answer"; answer: Framed<Result> } | NoAnswer;

/** Laying out more would freeze the page. */
const LONGEST_MARKUP = 2_000_000;
const TOO_LONG = "This is too large to show here; letc on the command line can write it to a file.";

export function explain(reply: NoAnswer): string {
  if (reply.kind === "exit") return `The program has ended with status ${reply.status}.`;
  return reply.kind === "failure" ? sentence(reply.why) : "Stopped.";
}

export function resultOf<Result>(reply: FramedReply<Result>): Result | undefined {
  return reply.kind === "answer" ? reply.answer.result : undefined;
}

/** Why a reply has no result. */
export function refusalOf(reply: FramedReply<unknown>): string {
  return reply.kind === "answer" ? sentence(reply.answer.refusal ?? "") : explain(reply);
}

/** The page's only HTML from a string. letc has made it, and has escaped whatever a user wrote. */
export function blocks(markup: string): HTMLElement {
  const element = make("div", "blocks");
  if (markup.length > LONGEST_MARKUP) element.append(make("p", "refusal", TOO_LONG));
  else element.innerHTML = markup;
  for (const picture of element.querySelectorAll("svg")) {
    const words = [...picture.querySelectorAll("text.ink")].map((text) => text.textContent).join(" ");
    Object.assign(picture, { role: "img", ariaLabel: `Picture: ${words.replace(/\s+/g, " ").slice(0, 500)}` });
  }
  return element;
}

export class Results {
  readonly element: HTMLElement;
  private readonly messages = make("div", "messages");
  private readonly content = make("div", "content");

  constructor(label: string, private readonly invitation = "") {
    this.element = region(label, "results");
    this.messages.role = "status";
    this.element.append(this.messages, this.content);
    this.clear();
  }

  clear(): void {
    this.messages.replaceChildren();
    this.content.replaceChildren(make("p", "invitation", this.invitation));
    this.content.classList.remove("stale");
  }

  /** Shows what is said beside the result, and gives the result. Without one, the one before is dimmed. */
  async await<Result>(pending: Promise<FramedReply<Result>>): Promise<Result | undefined> {
    this.element.ariaBusy = "true";
    const reply = await pending;
    this.element.ariaBusy = "false";
    if (reply.kind === "replaced") return undefined;
    const result = resultOf(reply);
    const { notes, problems } = reply.kind === "answer" ? reply.answer : { notes: [], problems: [] };
    this.messages.replaceChildren(
      ...(result === undefined && problems.length === 0 ? [make("p", "refusal", refusalOf(reply))] : []),
      ...problems.map((problem) => make("pre", "refusal", problem)),
      ...notes.map((note) => make("p", "note", sentence(note))),
    );
    this.content.classList.toggle("stale", result === undefined);
    return result;
  }

  show(...children: Node[]): void {
    this.content.replaceChildren(...children);
  }

  async showDocument(pending: Promise<FramedReply<Shown>>): Promise<void> {
    const shown = await this.await(pending);
    if (shown) this.show(blocks(shown.markup));
  }
}
