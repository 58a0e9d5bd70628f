// Which part of the drawing the canvas shows.

import { clamp } from "../explorer";
import type { Point } from "../protocol";

const LEAST_SCALE = 0.05;
const MOST_SCALE = 4;
const MOST_FITTED_SCALE = 1.3;
const MARGIN = 30;

export class Viewport {
  private centre: Point = [0, 0];
  /** Pixels to a unit of the drawing. */
  scale = 1;
  /** A hidden canvas has no size to fit into. */
  private isFitDue = true;
  private width = 0;

  constructor(
    private readonly svg: SVGSVGElement,
    private readonly content: SVGGraphicsElement,
  ) {
    new ResizeObserver(() => (this.isFitDue || this.width !== svg.clientWidth ? this.fit() : this.apply())).observe(svg);
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.svg;
    this.isFitDue = clientWidth === 0;
    if (this.isFitDue) return;
    const { x, y, width, height } = this.content.getBBox();
    const scale = Math.min(clientWidth / (width + 2 * MARGIN), clientHeight / (height + 2 * MARGIN));
    this.scale = clamp(scale, LEAST_SCALE, MOST_FITTED_SCALE);
    this.centre = [x + width / 2, y + height / 2];
    this.width = clientWidth;
    this.apply();
  }

  /** Fits all of the drawing, unless this part of it is in view. */
  reveal(part: Element): void {
    const outer = this.svg.getBoundingClientRect();
    const { left, right, top, bottom } = part.getBoundingClientRect();
    if (left < outer.left || right > outer.right || top < outer.top || bottom > outer.bottom) this.fit();
  }

  zoom(factor: number): void {
    this.scale = clamp(this.scale * factor, LEAST_SCALE, MOST_SCALE);
    this.apply();
  }

  /** Moves the drawing so that one of its points comes under the pointer. */
  pan(grabbed: Point, event: MouseEvent): void {
    const [x, y] = this.pointOf(event);
    this.centre = [this.centre[0] + grabbed[0] - x, this.centre[1] + grabbed[1] - y];
    this.apply();
  }

  pointOf({ clientX, clientY }: MouseEvent): Point {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
    return [x, y];
  }

  private apply(): void {
    const width = this.svg.clientWidth / this.scale;
    const height = this.svg.clientHeight / this.scale;
    this.svg.setAttribute("viewBox", `${this.centre[0] - width / 2} ${this.centre[1] - height / 2} ${width} ${height}`);
  }
}
