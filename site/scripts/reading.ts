// The values at a place in a plot, as a small table with a ring around the place.
import { formatMeasured } from "../../pipeline/files/numbers.ts";
import type { Frame } from "../plotting/frame.ts";
import { nameOf, type Plot, type Row } from "../plotting/plot.ts";

/** Symbols this close hide each other, so they are read together. In the plot's pixels. */
const TOGETHER = 1.5;
const REACH = 22;

export const outerSize = ({ width, height, padding }: Frame): number[] => [
  width + padding.left + padding.right,
  height + padding.top + padding.bottom,
];

function byDistance(frame: Frame, rows: Row[], [x, y]: number[]): { row: Row; distance: number }[] {
  return rows
    .map((row) => ({ row, distance: Math.hypot(frame.pixelOf(row)[0] - x, frame.pixelOf(row)[1] - y) }))
    .sort((a, b) => a.distance - b.distance);
}

/** A symbol within reach wins over any curve. */
export function nearest(frame: Frame, place: number[], reach = REACH): Row | undefined {
  const near = byDistance(frame, frame.rows.filter(frame.holds), place).filter(({ distance }) => distance <= reach);
  return (near.find(({ row }) => row.marks !== "line") ?? near.at(0))?.row;
}

const plain = (value: number): string => String(Number(value.toPrecision(11)));

function withError(value: number, error?: number | null): string {
  if (!error) return plain(value);
  const power = Math.floor(Math.log10(Math.max(Math.abs(value), error)));
  if (power >= -4) return formatMeasured({ value, error });
  return `${formatMeasured({ value: value / 10 ** power, error: error / 10 ** power })}e${power}`;
}

/** Puts an element at a datum, whatever the size of the picture. */
export function pin(element: HTMLElement, frame: Frame, row: Parameters<Frame["pixelOf"]>[0]): number[] {
  const shares = frame.pixelOf(row).map((pixel, axis) => pixel / outerSize(frame)[axis]);
  Object.assign(element.style, { left: `${100 * shares[0]}%`, top: `${100 * shares[1]}%` });
  return shares;
}

export function showReading(panel: HTMLElement, plot: Plot, frame: Frame, chosen: Row | undefined): void {
  const [ring, box] = [".ring", ".reading"].map((name) => panel.querySelector(name) as HTMLElement);
  ring.hidden = !chosen;
  box.replaceChildren();
  if (!chosen) return;
  const [across, down] = pin(ring, frame, chosen);
  box.dataset.corner = `${down < 0.45 ? "bottom" : "top"} ${across < 0.55 ? "right" : "left"}`;
  const symbols = frame.rows.filter((row) => row.marks !== "line" && chosen.marks !== "line" && row !== chosen);
  const hidden = byDistance(frame, symbols, frame.pixelOf(chosen)).filter(({ distance }) => distance <= TOGETHER);
  const table = box.appendChild(document.createElement("table"));
  const add = (tag: string, texts: (string | null)[]): void =>
    table
      .insertRow()
      .append(...texts.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
  add("th", ["Series", plot.x.title, ...(plot.sideways ? [] : [plot.y.title])]);
  for (const row of [chosen, ...hidden.map((each) => each.row)]) {
    const name = [nameOf(row), row.n && `N = ${row.n}`, row.marks === "line" && "curve", row.doubtful && "flagged"];
    const values = plot.sideways ? [withError(row.x, row.error)] : [plain(row.x), withError(row.y, row.error)];
    add("td", [name.filter(Boolean).join(", "), ...values]);
  }
}
