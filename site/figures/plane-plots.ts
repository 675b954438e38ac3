// The plane of temperature and density.
import { sentences } from "../../pipeline/files/prose.ts";
import type { Ground, Isochore } from "../../schemas/source/plane.ts";
import { BLUE, INK, MUTED, ORANGE, RED, styleOf } from "../lib/palette.ts";
import { fillings, plane } from "../lib/run.ts";
import type { Axis, Key, Series } from "../plotting/plot.ts";
import type { Figure, Panel } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { datum, TEMPERATURE } from "./series.ts";

const isochores = plane?.isochores ?? [];
const DENSITY: Axis = { title: "Density ρ" };
const HEAT: Axis = { title: "Specific heat Cv/M" };
const SHARES: Record<keyof Isochore["peaks"], Key> = {
  specificHeat: { name: "in all", colour: INK, shape: "solid" },
  rowsAndColumns: { name: "rows and columns", colour: BLUE, shape: "solid" },
  diagonals: { name: "diagonals", colour: ORANGE, shape: "dashed" },
};
type Share = keyof typeof SHARES;

const ridgeOf = (share: Share): Series => ({
  ...SHARES[share],
  marks: "line",
  data: isochores.map(({ density, peaks }) => ({ x: density, y: peaks[share]?.temperature })),
});

const BLUES = ["#f4f8fb", "#dcebf4", "#c2ddec", "#a3cbe2", "#82b6d6", "#609ec7", "#4285b6", "#296aa0", "#154e86"];
const BAND = 0.2;

function heatMap(): Panel | null {
  if (isochores.length === 0) return null;
  /** Halfway to each neighbour. */
  const edges = (values: number[], at: number): number[] =>
    [-1, 1].map((side) => (values[at] + (values[at + side] ?? values[at])) / 2);
  const densities = isochores.map(({ density }) => density);
  const temperatures = isochores[0].points.map(({ temperature }) => temperature);
  const bandOf = (heat: number): number => Math.min(BLUES.length - 1, Math.floor(heat / BAND));
  const values = isochores.flatMap(({ density, points }) => points.map((point) => ({ density, ...point })));
  const cells = values.map(({ density, temperature, specificHeat }) => {
    const [[drawnX, x2], [drawnY, y2]] = [
      edges(densities, densities.indexOf(density)),
      edges(temperatures, temperatures.indexOf(temperature)),
    ];
    return { drawnX, drawnY, x2, y2, colour: BLUES[bandOf(specificHeat)] };
  });
  const panel = plotPanel("plane-a", "The specific heat over the plane of density and temperature, with its ridge.", {
    x: { ...DENSITY, domain: [densities[0], densities[densities.length - 1]] },
    y: { ...TEMPERATURE, domain: [temperatures[0], temperatures[temperatures.length - 1]] },
    cells,
    series: [{ ...ridgeOf("specificHeat"), name: "ridge", colour: RED }],
  }) as Required<Panel>;
  const bands = BLUES.map(
    (colour, i): Key => ({ name: `Cv/M > ${(BAND * i).toFixed(1)}`, colour, shape: "square", fixed: true }),
  );
  const records = values.map(({ density, temperature, specificHeat }) => ({
    series: "plane",
    drawn: "cells",
    "Density ρ": density,
    "Temperature T": temperature,
    "Specific heat Cv/M": specificHeat,
  }));
  for (const picture of [panel, panel.print]) picture.keys.push(...bands);
  return { ...panel, records: [...panel.records, ...records] };
}

function sharesAt(id: string, wanted: number): Panel | null {
  const points = isochores.find(({ density }) => density === wanted)?.points ?? [];
  return plotPanel(id, `The specific heat at density ${wanted} against temperature, with its two shares.`, {
    x: TEMPERATURE,
    y: HEAT,
    series: (Object.keys(SHARES) as Share[]).map((share) => ({
      ...SHARES[share],
      marks: "line",
      data: points.map((point) => ({ x: point.temperature, y: point[share] })),
    })),
  });
}

function ground(id: string, quantity: "energy" | "entropy", title: string): Panel | null {
  const series = (key: Key, keep: (state: Ground) => boolean): Series => ({
    ...key,
    marks: "points",
    data: (plane?.ground ?? []).filter(keep).map((state) => ({ x: state.density, y: state[quantity] })),
  });
  return plotPanel(id, `The ${quantity} of the coldest state against density.`, {
    x: DENSITY,
    y: { title },
    series: [
      series({ name: "ground state", colour: BLUE, shape: "circle" }, ({ isSettled }) => isSettled),
      series({ name: "not yet settled", colour: MUTED, shape: "square", hollow: true }, ({ isSettled }) => !isSettled),
    ],
  });
}

function tested(id: string, quantity: "energy" | "specificHeat", y: Axis): Panel | null {
  const boards = fillings?.boards ?? [];
  const measured = boards.map(
    ({ queens, points }): Series => ({
      name: `M = ${queens}`,
      ...styleOf(
        queens,
        boards.map((board) => board.queens),
      ),
      marks: "points",
      data: points.map((point) => ({ ...datum(point.temperature, point[quantity]), doubtful: point.flag !== null })),
    }),
  );
  const predicted = boards.map(
    ({ queens }): Series => ({
      name: "finite-board law",
      of: `M = ${queens}`,
      colour: INK,
      shape: "solid",
      marks: "line",
      data: (plane?.tested ?? [])
        .filter((each) => each.queens === queens)
        .map((each) => ({ x: each.temperature, y: each[quantity]?.value })),
    }),
  );
  return plotPanel(id, `${y.title} against temperature: chains at several densities, on the theory.`, {
    x: TEMPERATURE,
    y,
    series: [...measured, ...predicted],
  });
}

const CROWDED = 1.4;
const unsettled = plane?.ground.find(({ isSettled }) => !isSettled);
const common = { sources: ["plane"], needs: "a profile with a plane" };

export const planePlots: Figure[] = [
  {
    ...common,
    id: "plane",
    title: "The plane of density and temperature",
    caption:
      "Theory of the infinite board. (a) The specific heat of each queen, with the ridge on which it peaks. (b) The temperature of the highest peak of each share.",
    panels: [
      heatMap(),
      plotPanel("plane-b", "The temperature at which each share of the specific heat peaks, against density.", {
        x: DENSITY,
        y: { title: "Temperature of the peak" },
        series: [ridgeOf("rowsAndColumns"), ridgeOf("diagonals")],
      }),
    ],
  },
  {
    ...common,
    id: "shares",
    title: "The two shares of the specific heat",
    caption: `Theory of the infinite board, (a) at $\\rho = 1$ and (b) at $\\rho = ${CROWDED}$.`,
    panels: [sharesAt("shares-a", 1), sharesAt("shares-b", CROWDED)],
  },
  {
    ...common,
    id: "ground",
    title: "The ground state",
    caption: sentences(
      "Theory of the infinite board: (a) the entropy and (b) the energy of each queen. Up to $\\rho = 1$ it is solved at $T = 0$, and beyond that it is cooled.",
      unsettled &&
        `Hollow squares are boards that still cool at $T = ${unsettled.temperature}$, so their ground states lie lower.`,
    ),
    panels: [ground("ground-a", "entropy", "Entropy S/M − ln N"), ground("ground-b", "energy", "Energy E/M")],
  },
  {
    ...common,
    id: "fillings",
    title: "Chains at other densities",
    caption: `Symbols are measured, with $M$ queens at $N = ${fillings?.n}$. Lines join the theory's values at the same temperatures, and nothing is fitted.`,
    sources: ["fillings", "plane"],
    panels: [
      tested("fillings-a", "energy", { title: "Energy E/M", log: "powers" }),
      tested("fillings-b", "specificHeat", HEAT),
    ],
  },
];
