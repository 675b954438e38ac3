// One panel that a reader can read and zoom. A zoom is always about a datum, so the view never leaves the data.
import { type Frame, frameOf } from "../plotting/frame.ts";
import { firstView, nameOf, type Plot, type Row, type View } from "../plotting/plot.ts";
import { redraw } from "./load.ts";
import { nearest, outerSize, showReading } from "./reading.ts";

/** Beyond this the labels grow too long for the margin. */
const MOST_ZOOM = 32;

const curveOf = (row: Row): string => `${nameOf(row)} ${row.marks}`;
const isSame = (a: Row, b?: Row): boolean =>
  b !== undefined && curveOf(a) === curveOf(b) && a.x === b.x && a.y === b.y && !a.place === !b.place;
const isInInset = ({ place, beyond }: Row): boolean => place !== undefined && !beyond;

export class Explorer {
  private view: View;
  private frame: Frame;
  private chosen?: Row;

  constructor(
    private readonly element: HTMLElement,
    private readonly plot: Plot,
  ) {
    this.view = firstView(plot);
    this.frame = frameOf(plot, this.view);
  }

  at({ clientX, clientY }: Pick<MouseEvent, "clientX" | "clientY">): Row | undefined {
    const { left, top, width } = this.element.getBoundingClientRect();
    const scale = outerSize(this.frame)[0] / width;
    return nearest(this.frame, [scale * (clientX - left), scale * (clientY - top)]);
  }

  /** With no row, the chosen one. */
  read(row = this.chosen): void {
    showReading(this.element, this.plot, this.frame, row);
  }

  /** A zoomed view follows the choice, which is how a reader pans. */
  async choose(row: Row | undefined): Promise<void> {
    if (row && this.view.zoom > 1) await this.show({}, row);
    else this.chosen = row;
    this.read();
  }

  hide(hidden: string[]): Promise<void> {
    return this.show({ hidden }, this.chosen);
  }

  /** A factor of 0 goes back to the whole. */
  zoom(factor: number): Promise<void> {
    const zoom = Math.max(1, Math.min(MOST_ZOOM, factor * this.view.zoom));
    return this.show({ zoom }, factor === 0 ? undefined : (this.chosen ?? this.middle()));
  }

  /** Along the chosen series, or over to the next one. */
  step(along: number, over: number): Promise<void> {
    const { chosen } = this;
    if (!chosen) return this.choose(this.middle());
    const whole = frameOf(this.plot, { ...this.view, zoom: 1 });
    const rows = this.frame.rows.filter((row) => !isInInset(row) && whole.holds(row));
    const curves = [...new Set(rows.map(curveOf))];
    const wanted = curves.at((curves.indexOf(curveOf(chosen)) + over) % curves.length);
    const own = rows.filter((row) => curveOf(row) === wanted).sort((a, b) => a.x - b.x);
    const distances = own.map(({ x }) => Math.abs(x - chosen.x));
    const at = distances.indexOf(Math.min(...distances)) + along;
    return this.choose(own[Math.max(0, Math.min(own.length - 1, at))]);
  }

  private middle(): Row | undefined {
    const centre = outerSize(this.frame).map((size) => size / 2);
    return nearest(this.frame, centre, Infinity);
  }

  /** Nothing changes unless the new view could be drawn. */
  private async show(change: Partial<View>, row: Row | undefined): Promise<void> {
    const view = { ...this.view, ...change };
    const target = row && isInInset(row) ? { ...row, place: undefined } : row;
    if (target) view.centre = target.place ?? target;
    const { rows } = frameOf(this.plot, view);
    const chosen = rows.find((each) => isSame(each, target));
    // With its datum hidden, a zoomed view might be empty.
    if (!chosen) view.zoom = 1;
    await redraw(this.element, view);
    this.element.dataset.zoom = String(view.zoom);
    [this.view, this.frame] = [view, frameOf(this.plot, view)];
    this.chosen = this.frame.rows.find((each) => isSame(each, chosen));
    this.read();
  }
}
