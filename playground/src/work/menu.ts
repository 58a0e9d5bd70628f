// The menu of examples, which also has the work that one of them has replaced.

import { make } from "../explorer";
import type { Language } from "../protocol";
import { select } from "../widgets";
import { examplesIn, startsIn } from "./examples";
import { earlierWork } from "./storage";
import type { Work } from "./work";

export class Menu {
  readonly element = select("Examples", []);
  private entries: Work[] = [];

  constructor(
    private readonly language: Language,
    onChoice: (work: Work) => void,
  ) {
    this.element.addEventListener("change", () => onChoice(this.entries[Number(this.element.value)]));
  }

  /** Lists everything anew. If the work is one of the entries, that is chosen, so arrow keys go on from it. */
  fill(current: Work): void {
    this.entries = [];
    const preview = ({ name, text }: Work): string => `${name}: ${text.trim().replace(/\s+/g, " ").slice(0, 40)}…`;
    this.element.replaceChildren(
      Object.assign(new Option("Examples…", ""), { disabled: true }),
      ...this.group("Start afresh", startsIn(this.language)),
      ...this.group("Examples", examplesIn(this.language).map((work) => [work.name, work])),
      ...this.group("Your earlier work", earlierWork(this.language).map((work) => [preview(work), work])),
    );
    this.follow(current);
  }

  follow(current: Work): void {
    const index = this.indexOf(current);
    this.element.value = index < 0 ? "" : String(index);
  }

  /** A word is soon typed again, but a program's input may not be. */
  has(work: Work): boolean {
    const entry = this.entries[this.indexOf(work)] as Work | undefined;
    return entry !== undefined && (entry.fields.input ?? "") === (work.fields.input ?? "");
  }

  private indexOf({ text, positions }: Work): number {
    const places = JSON.stringify(positions);
    return this.entries.findIndex((entry) => entry.text === text && JSON.stringify(entry.positions) === places);
  }

  private group(label: string, works: [title: string, work: Work][]): HTMLElement[] {
    const options = works.map(([title, work]) => new Option(title, String(this.entries.push(work) - 1)));
    return options.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label })] : [];
  }
}
