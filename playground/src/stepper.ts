// The buttons and the slider that go through the steps of a parse or a run.

import { clamp, make, onKeys } from "./explorer";
import { button } from "./widgets";

const MILLISECONDS_A_STEP = 600;

export class Stepper {
  readonly element: HTMLElement;
  /** From 0. */
  step = 0;
  private steps = 1;
  private timer = 0;
  private readonly slider = make("input", "");
  private readonly counter = make("span", "counter");
  private readonly player = button("Play", () => this.setPlaying(this.timer === 0));

  constructor(private readonly onStep: () => unknown) {
    Object.assign(this.slider, { type: "range", ariaLabel: "Step" });
    this.slider.addEventListener("input", () => this.goByHand(this.slider.valueAsNumber));
    const commands: [key: string, face: string, label: string, action: () => void][] = [
      ["Home", "⇤", "First step", () => this.goByHand(0)],
      ["ArrowLeft", "‹ Back", "Step back", () => this.goByHand(this.step - 1)],
      ["ArrowRight", "Step ›", "Step forward", () => this.goByHand(this.step + 1)],
      ["End", "⇥", "Last step", () => this.goByHand(Infinity)],
    ];
    const buttons = commands.map(([key, face, label, action]) =>
      Object.assign(button(face, action), { ariaLabel: label, title: `${label} (${key})` }));
    this.element = make("div", "controls stepper", ...buttons, this.player, this.slider, this.counter);
    this.element.hidden = true;
    onKeys(this.element, Object.fromEntries(commands.map(([key, , , action]) => [key, action])));
  }

  /** Shows the controls for so many steps. */
  offer(steps: number): void {
    this.steps = steps;
    this.step = Math.min(this.step, steps - 1);
    this.element.hidden = false;
    this.draw();
  }

  hide(): void {
    this.setPlaying(false);
    this.element.hidden = true;
  }

  get isAtEnd(): boolean {
    return this.step === this.steps - 1;
  }

  private goByHand(step: number): void {
    this.setPlaying(false);
    this.go(step);
  }

  private go(step: number): void {
    this.step = clamp(step, 0, this.steps - 1);
    this.draw();
    this.onStep();
  }

  private draw(): void {
    Object.assign(this.slider, { max: this.steps - 1, value: this.step });
    this.counter.textContent = `${this.step + 1} / ${this.steps}`;
  }

  private setPlaying(isPlaying: boolean): void {
    clearInterval(this.timer);
    this.timer = isPlaying ? setInterval(() => this.tick(), MILLISECONDS_A_STEP) : 0;
    this.player.textContent = isPlaying ? "Pause" : "Play";
    if (isPlaying && this.isAtEnd) this.go(0);
  }

  private tick(): void {
    if (this.isAtEnd || !this.element.checkVisibility()) this.setPlaying(false);
    else this.go(this.step + 1);
  }
}
