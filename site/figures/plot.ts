// A plot as a panel of a figure.
import { MUTED } from "../lib/palette.ts";
import { frameOf, type Medium } from "../plotting/frame.ts";
import { UP } from "../plotting/looks.ts";
import { firstView, type Key, nameOf, type Plot, type Row, rowsOf } from "../plotting/plot.ts";
import { keysOf, specOf } from "../plotting/spec.ts";
import type { Panel } from "./figure.ts";

export const OFF_SCALE: Key = { name: "off the scale", colour: MUTED, shape: UP, fixed: true };
export const FLAGGED: Key = { name: "flagged", colour: MUTED, shape: "circle", hollow: true, fixed: true };

/** At full precision, under the names of the axes. */
function recordOf({ x, y }: Plot, row: Row): object {
  return {
    series: nameOf(row),
    drawn: row.marks,
    [x.title ?? "x"]: row.x,
    [y.title ?? "y"]: y.names?.[row.y] ?? row.y,
    error: row.error,
    flagged: row.doubtful ? "yes" : "",
    ...(row.n ? { N: row.n } : {}),
  };
}

function keyOf(plot: Plot, medium: Medium): Key[] {
  // A file shows only the first view, and a page may show any series.
  const { rows } = frameOf(plot, medium === "print" ? firstView(plot) : { hidden: [], zoom: 1 });
  return [
    ...keysOf(plot, medium).filter(({ off }) => medium === "screen" || !off),
    ...(rows.some(({ doubtful }) => doubtful) ? [FLAGGED] : []),
    ...(rows.some(({ beyond }) => beyond) ? [OFF_SCALE] : []),
  ];
}

/** Null if there is nothing to draw. */
export function plotPanel(id: string, description: string, plot: Plot): Panel | null {
  const rows = rowsOf(plot);
  if (rows.length === 0) return null;
  const [screen, print] = (["screen", "print"] as const).map((medium) => ({
    spec: { ...specOf(plot, firstView(plot), medium), description },
    keys: keyOf(plot, medium),
  }));
  return { id, description, ...screen, print, records: rows.map((row) => recordOf(plot, row)), plot };
}
