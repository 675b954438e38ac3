// Vega-Lite has no insets. So an inset's points are moved into a corner of their panel's own coordinates.
import { INK, MUTED, PAPER } from "../lib/palette.ts";
import { type Interval, type Plot, type Row, rowsOf } from "./plot.ts";

/** As shares of the panel. */
const CORNER = { x: [0.6, 0.98], y: [0.6, 0.965] };

const between = ([from, to]: number[], share: number): number => from + share * (to - from);
const shareOf = ([from, to]: Interval, value: number): number => (value - from) / (to - from);

export function placeInset(
  inset: Plot,
  panel: { x: Interval; y: Interval },
  forPrint: boolean,
): { rows: Row[]; layers: object[] } | undefined {
  const { domain, ticks = [] } = inset.x;
  const rows = rowsOf(inset).filter(({ x }) => domain && x >= domain[0] && x <= domain[1]);
  if (!domain || rows.length < 2) return undefined;
  // The frame holds every band whole, since nothing can clip to it.
  const [lowest, highest] = [
    Math.min(...rows.map(({ y, error }) => y - (error ?? 0))),
    Math.max(...rows.map(({ y, error }) => y + (error ?? 0))),
  ];
  const heights: Interval = [lowest, highest + 0.12 * (highest - lowest)];
  const moveX = (x: number): number => between(panel.x, between(CORNER.x, shareOf(domain, x)));
  const moveY = (y: number): number => between(panel.y, between(CORNER.y, shareOf(heights, y)));
  const step = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1].find((each) => (heights[1] - heights[0]) / each <= 4) ?? 1;
  const levels = [0, 1, 2, 3].map((i) => (Math.ceil(lowest / step) + i) * step).filter((y) => y <= highest);
  const labels = (values: object[], mark: object): object[] => [
    {
      data: { values },
      mark: { type: "text", clip: true, fontSize: forPrint ? 13.5 : 11.5, color: INK, ...mark },
      encoding: { text: { field: "text" } },
    },
    {
      data: { values },
      mark: {
        type: "point",
        clip: true,
        shape: "stroke",
        size: 22,
        color: MUTED,
        strokeWidth: 1,
        angle: "dy" in mark ? 90 : 0,
      },
    },
  ];
  return {
    rows: rows.map((row) => ({
      ...row,
      place: { x: moveX(row.x), y: moveY(row.y), error: moveY(row.y + (row.error ?? 0)) - moveY(row.y) },
    })),
    layers: [
      {
        data: {
          values: [
            { drawnX: moveX(domain[0]), x2: moveX(domain[1]), drawnY: moveY(heights[0]), y2: moveY(heights[1]) },
          ],
        },
        mark: { type: "rect", clip: true, fill: PAPER, stroke: MUTED },
        encoding: { x2: { field: "x2" }, y2: { field: "y2" } },
      },
      ...labels(
        ticks.map((x) => ({ drawnX: moveX(x), drawnY: moveY(heights[0]), text: String(x) })),
        { dy: 11 },
      ),
      ...labels(
        levels.map((y) => ({ drawnX: moveX(domain[0]), drawnY: moveY(y), text: y.toFixed(step < 0.01 ? 3 : 2) })),
        { align: "right", dx: -5 },
      ),
    ],
  };
}
