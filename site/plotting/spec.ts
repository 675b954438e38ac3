// One view of a plot, as a Vega-Lite spec.
import type { TopLevelSpec } from "vega-lite";
import { GRID, INK, MUTED } from "../lib/palette.ts";
import { channelOf } from "./axis.ts";
import { frameOf, type Medium } from "./frame.ts";
import { DASHED, DOWN, OTHER_DASHES, SYMBOLS, UP } from "./looks.ts";
import { firstView, type Key, type Plot, rowsOf, type View } from "./plot.ts";

export const FONT = "'STIX Two Text', 'Times New Roman', serif";

export const CONFIG: TopLevelSpec["config"] = {
  font: FONT,
  aria: false,
  view: { stroke: MUTED },
  axis: {
    labelFontSize: 13.5,
    titleFontSize: 14.5,
    titleFontWeight: "normal",
    labelColor: INK,
    titleColor: INK,
    tickColor: MUTED,
    domain: false,
    gridColor: GRID,
    labelFlush: false,
    labelSeparation: 4,
  },
  axisY: { titleX: -47 },
  legend: { orient: "bottom", columns: 2, labelFontSize: 13, labelLimit: 0, labelColor: INK, symbolOpacity: 1 },
};

export function wholeSpec(parts: object): TopLevelSpec {
  const $schema = "https://vega.github.io/schema/vega-lite/v6.json";
  return { $schema, background: null, config: CONFIG, ...parts } as unknown as TopLevelSpec;
}

/** One for each series that has data. A board's curve and its symbols share one. Print may be grey, so there no two curves have the same dashes. */
export function keysOf(plot: Plot, medium: Medium = "screen"): Key[] {
  const drawn = plot.series.filter((series) => rowsOf({ ...plot, series: [series] }).length > 0);
  const keys = new Map<string, Key>();
  const taken = new Set<string>();
  let spare = 0;
  for (const { name, colour, shape, hollow, off, marks } of drawn) {
    const key = keys.get(name) ?? { name, colour, shape, off };
    if (marks !== "line") Object.assign(key, { shape, hollow });
    if (marks === "joined") key.dash = [];
    if (marks === "line" && !key.dash) {
      const isTaken = medium === "print" && taken.has(shape);
      key.dash = isTaken ? OTHER_DASHES[spare++ % OTHER_DASHES.length] : shape === "dashed" ? DASHED : [];
      taken.add(shape);
    }
    keys.set(name, key);
  }
  return [...keys.values()];
}

function seriesLayers(plot: Plot, keys: Key[], crowded: boolean): object[] {
  const along = plot.sideways ? "x" : "y";
  const byKey = (look: (key: Key) => unknown): object => ({
    field: "series",
    type: "nominal",
    title: null,
    scale: { domain: keys.map(({ name }) => name), range: keys.map(look) },
  });
  const color = byKey(({ colour }) => colour);
  const span = { [along]: { field: "low", type: "quantitative" }, [`${along}2`]: { field: "high" } };
  const layer = (filter: string, mark: object, encoding: object): object => ({
    transform: [{ filter }],
    mark: { clip: true, opacity: 1, ...mark },
    encoding: { color, ...encoding },
  });
  const detail = [{ field: "of" }, { field: "isMoved" }];
  const [xOffset, x2Offset] = [0, 0].map(() => ({ expr: "datum.shift || 0" }));
  const arrows = [
    { test: "datum.beyond > 0", value: UP },
    { test: "datum.beyond < 0", value: DOWN },
  ];
  return [
    layer("datum.marks == 'line' && datum.error", { type: "area", fillOpacity: 0.25 }, { ...span, detail }),
    layer(
      "datum.marks != 'points'",
      { type: "line", strokeWidth: 1.4 },
      { detail, strokeDash: { ...byKey(({ dash }) => (dash?.length ? dash : [1, 0])), legend: null } },
    ),
    layer("datum.marks != 'line' && datum.drawnError", { type: "rule", strokeWidth: 1.3, xOffset, x2Offset }, span),
    {
      name: "symbols",
      ...layer(
        "datum.marks != 'line'",
        { type: "point", filled: true, size: crowded ? 22 : 42, strokeWidth: 1, xOffset },
        {
          shape: { ...byKey(({ shape }) => SYMBOLS[shape] ?? "stroke"), condition: arrows },
          stroke: color,
          fillOpacity: { condition: { test: "datum.hollow", value: 0 }, value: 1 },
          tooltip: [{ field: "series" }, { field: "x" }, { field: "y" }, { field: "error" }],
        },
      ),
    },
  ];
}

function cellLayers({ cells }: Plot): object[] {
  // An outline of the same colour closes the seams.
  const paint = { field: "colour", type: "nominal", scale: null };
  const encoding = { x2: { field: "x2" }, y2: { field: "y2" }, fill: paint, stroke: paint };
  return cells ? [{ data: { values: cells }, mark: { type: "rect", clip: true, strokeWidth: 0.8 }, encoding }] : [];
}

export function specOf(plot: Plot, view: View = firstView(plot), medium: Medium = "screen"): TopLevelSpec {
  const { width, height, padding, domains, rows, insetLayers } = frameOf(plot, view, medium);
  const along = plot.sideways ? "x" : "y";
  const centre = plot.sideways ? "datum.drawnX" : "datum.drawnY";
  const low = `${centre} - datum.drawnError`;
  const crowded = rows.filter(({ marks }) => marks !== "line").length > 60;
  const encoding = {
    x: channelOf("drawnX", plot.x, domains.x, view.zoom === 1, padding.right),
    y: channelOf("drawnY", plot.y, domains.y, view.zoom === 1),
  };
  return wholeSpec({
    width,
    height,
    padding,
    data: { values: rows },
    transform: [
      ...Object.entries({ drawnX: "x", drawnY: "y", drawnError: "error" }).map(([as, field]) => ({
        calculate: `datum.place ? datum.place.${field} : datum.${field}`,
        as,
      })),
      { calculate: plot[along].log ? `max(${low}, ${domains[along][0] / 10})` : low, as: "low" },
      { calculate: `${centre} + datum.drawnError`, as: "high" },
      { calculate: "isValid(datum.place)", as: "isMoved" },
    ],
    encoding,
    ...(plot.cells ? { resolve: { scale: { stroke: "independent", fill: "independent" } } } : {}),
    layer: [...cellLayers(plot), ...insetLayers, ...seriesLayers(plot, keysOf(plot, medium), crowded)],
  });
}
