// Where each datum of a plot is drawn, in one view of it. Drawing and pointing both use this, so they cannot disagree.
import { placeInset } from "./inset.ts";
import { type Axis, type Interval, type Plot, type Row, rowsOf, type View } from "./plot.ts";

/** With its margins, a plot for print is 360 pixels wide. In a journal's column, its 13.5-pixel letters are then over 9 pt. */
const SIZES = { screen: [350, 262], print: [284, 222] };
export type Medium = keyof typeof SIZES;
/** Every panel has the same outer size, so that neighbours line up. */
const PADDING = { left: 62, top: 8, right: 14, bottom: 44 };
const NAMES_WIDTH = 14;

export interface Frame {
  width: number;
  height: number;
  padding: typeof PADDING;
  domains: { x: Interval; y: Interval };
  /** Those that are not hidden. */
  rows: Row[];
  insetLayers: object[];
  /** From the panel's outer corner. */
  pixelOf(row: Pick<Row, "x" | "y" | "place" | "shift">): [number, number];
  holds(row: Row): boolean;
}

const short = (value: number): number => Number(value.toPrecision(9));

function shareOf({ log }: Axis, [from, to]: Interval, value: number): number {
  return log ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
}

function valueAt({ log }: Axis, [from, to]: Interval, share: number): number {
  return short(log ? from * (to / from) ** share : from + share * (to - from));
}

function wholeDomain({ domain, log }: Axis, values: number[]): Interval {
  if (domain) return domain;
  const scaled = values.map((value) => (log ? Math.log(value) : value));
  const [low, high] = [Math.min(...scaled), Math.max(...scaled)];
  const margin = 0.06 * (high - low) || (log ? 0.7 : 0.05 * Math.abs(high) || 1);
  return [low - margin, high + margin].map((end) => short(log ? Math.exp(end) : end)) as Interval;
}

/** About the centre, but never past the ends of the whole. */
function zoomed(axis: Axis, whole: Interval, zoom: number, centre?: number): Interval {
  if (zoom === 1 || axis.names || centre === undefined) return whole;
  const start = Math.max(0, Math.min(1 - 1 / zoom, shareOf(axis, whole, centre) - 0.5 / zoom));
  return [valueAt(axis, whole, start), valueAt(axis, whole, start + 1 / zoom)];
}

export function frameOf(plot: Plot, { hidden, zoom, centre }: View, medium: Medium = "screen"): Frame {
  const all = rowsOf(plot);
  const along = plot.sideways ? "x" : "y";
  const [wholeX, wholeY] = (["x", "y"] as const).map((field) =>
    wholeDomain(
      plot[field],
      all.flatMap(({ [field]: value, error }) =>
        field === along && error && !plot[field].log ? [value - error, value + error] : value,
      ),
    ),
  );
  const domains = { x: zoomed(plot.x, wholeX, zoom, centre?.x), y: zoomed(plot.y, wholeY, zoom, centre?.y) };
  const marked = all.map((row) => {
    const beyond = row.marks === "line" ? 0 : Number(row.y > wholeY[1]) - Number(row.y < wholeY[0]);
    return beyond
      ? { ...row, beyond, place: { x: row.x, y: valueAt(plot.y, wholeY, 0.5 + beyond * (0.5 - 0.025 / zoom)) } }
      : row;
  });
  const inset = zoom === 1 && plot.inset ? placeInset(plot.inset, domains, medium === "print") : undefined;
  const indent = plot.y.names ? NAMES_WIDTH : 0;
  const [width, height] = [SIZES[medium][0] - indent, plot.y.names ? 44 * plot.y.names.length : SIZES[medium][1]];
  const padding = { ...PADDING, left: PADDING.left + indent };
  const sharesOf: Frame["pixelOf"] = ({ place, x, y }) => [
    shareOf(plot.x, domains.x, place?.x ?? x),
    shareOf(plot.y, domains.y, place?.y ?? y),
  ];
  return {
    width,
    height,
    padding,
    domains,
    rows: [...marked, ...(inset?.rows ?? [])].filter(
      ({ series, of = "" }) => !hidden.includes(series) && !hidden.includes(of),
    ),
    insetLayers: inset?.layers ?? [],
    pixelOf(row) {
      const [across, up] = sharesOf(row);
      return [padding.left + width * across + (row.shift ?? 0), padding.top + height * (1 - up)];
    },
    holds: (row) => sharesOf(row).every((share) => Math.abs(share - 0.5) < 0.5001),
  };
}
