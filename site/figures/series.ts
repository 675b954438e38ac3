// The run's results as series to plot.
import { sentences } from "../../pipeline/files/prose.ts";
import type { Observed } from "../../schemas/source/common.ts";
import type { Drawing } from "../../schemas/source/fit.ts";
import { BLUE, INK, MUTED, ORANGE, RED, styleOf } from "../lib/palette.ts";
import { curves, knownGamma, paper, provenance, sizes, summary, tables, theory } from "../lib/run.ts";
import type { Axis, Datum, Key, Series } from "../plotting/plot.ts";
import type { Panel } from "./figure.ts";

type Quantity = "energy" | "specificHeat" | "entropy";

export const TEMPERATURE: Axis = { title: "Temperature T", log: "plain" };
export const LABELS: Record<Quantity, string> = {
  energy: "Energy E/N",
  specificHeat: "Specific heat Cv/N",
  entropy: "Entropy S/N − ln N",
};
/** The data of an analysis are someone else's. */
export const POINTS: string = provenance.profile ? "our points" : "the points of the tables";
const ours = provenance.profile ? "ours, " : "";
export const OURS: Key = { name: `${ours}from the energy`, colour: BLUE, shape: "circle" };
export const BY_RULE: Key = { name: `${ours}by the paper’s rule`, colour: ORANGE, shape: "diamond" };
export const PRINTED: Key = { name: "printed", colour: RED, shape: "square", hollow: true };

export const sizeKey = (n: number): Key => ({ name: `N = ${n}`, ...styleOf(n, sizes) });
export const datum = (x: number, observed: Observed | null | undefined): Datum => ({
  x,
  y: observed?.value,
  error: observed?.error,
});

/** At most about `most` items, evenly spread in ln T. */
export function thinned<Item extends { temperature: number }>(points: Item[], most: number): Item[] {
  if (points.length <= most) return points;
  const gap = Math.log(points[points.length - 1].temperature / points[0].temperature) / most;
  let last = 0;
  return points.filter(({ temperature }) => {
    if (Math.log(temperature / last) < gap) return false;
    last = temperature;
    return true;
  });
}

export function measured(quantity: Exclude<Quantity, "entropy">, n: number, most: number, hottest = Infinity): Series {
  const shown = tables[sizes.indexOf(n)].points.filter(({ temperature }) => temperature <= hottest);
  const points = thinned(shown, most);
  return {
    ...sizeKey(n),
    marks: "points",
    data: points.map((point) => ({ ...datum(point.temperature, point[quantity]), doubtful: point.flag !== null })),
  };
}

/** Each size's smooth curve with its band, or its points where it has no fit. */
export function smooth(quantity: Quantity, smallest = 0): Series[] {
  return curves
    .filter(({ n }) => n >= smallest)
    .map(({ n, points }) =>
      points.length < 2 && quantity !== "entropy"
        ? measured(quantity, n, 60)
        : {
            ...sizeKey(n),
            shape: "solid",
            marks: "line",
            data: points.map((point) => datum(point.temperature, point[quantity])),
          },
    );
}

/** What a panel shows of the boards: smooth fits, points, both or nothing. */
export function boardsIn(panel: Panel | null): string {
  const has = (marks: Series["marks"]): boolean =>
    panel?.plot?.series.some((each) => each.marks === marks && /^N = \d+$/.test(each.name) && each.data.length > 0) ??
    false;
  return sentences(
    has("line") && "Each board's line is its smooth fit, with a band of one standard deviation.",
    has("points") && `Symbols are a sample of ${POINTS}, whose error bars may be too small to see.`,
  );
}

export function infiniteBoard(quantity: Quantity): Series {
  return {
    name: "N = ∞, theory",
    colour: INK,
    shape: "dashed",
    marks: "line",
    data: theory.points.map((point) => ({
      x: point.temperature,
      y: point[quantity],
      error: point.numericalError[quantity],
    })),
  };
}

export function level(name: string, y: number, [from, to]: number[]): Series {
  return {
    name,
    colour: MUTED,
    shape: "dashed",
    marks: "line",
    data: [
      { x: from, y },
      { x: to, y },
    ],
  };
}

/** The paper plots γ_N from N = 32; a run with nothing that large shows what it has. */
const fitted = summary.sizes.some(({ n, gamma }) => n >= 32 && gamma)
  ? summary.sizes.filter(({ n }) => n >= 32)
  : summary.sizes;
export const hasGamma: boolean = fitted.some(({ gamma }) => gamma);
const sizeRange: [number, number] = [fitted[0].n / 1.35, fitted[fitted.length - 1].n * 1.35];
const powersOfTwo = Array.from({ length: 15 }, (_, i) => 4 * 2 ** i).filter(
  (n) => n >= sizeRange[0] && n <= sizeRange[1],
);
export const SIZE: Axis = {
  title: "Board size N",
  log: "plain",
  domain: sizeRange,
  ticks:
    powersOfTwo.length > 0
      ? powersOfTwo.filter((_, i) => powersOfTwo.length < 7 || i % 2 === 1)
      : fitted.map(({ n }) => n),
};

export const knownLevel: Series = level("known γ", knownGamma, sizeRange);

export function gammas(key: Key, estimator: "gamma" | "gammaTrapezoid"): Series {
  return { ...key, marks: "points", data: fitted.map((size) => datum(size.n, size[estimator])) };
}

export function printedGammas(): Series {
  return {
    ...PRINTED,
    marks: "points",
    data: paper.entropies
      .filter(({ n }) => n >= sizeRange[0] && n <= sizeRange[1])
      .map(({ n, gamma, error }) => ({ x: n, y: gamma, error })),
  };
}

export function fitCurve(name: string, colour: string, drawing: Drawing, shape = "solid"): Series {
  return {
    name,
    colour,
    shape,
    marks: "line",
    data: (drawing?.curve ?? []).map(({ n, gamma }) => datum(n, gamma)),
  };
}
