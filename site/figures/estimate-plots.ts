// Guided sampling beside the exact counts, the finite-size law and the theory.
import { sentences } from "../../pipeline/files/prose.ts";
import type { Estimate, QueenMap } from "../../schemas/source/estimate.ts";
import { BLUE, INK, RED } from "../lib/palette.ts";
import { all, comparison, solutions, theory } from "../lib/run.ts";
import type { Key } from "../plotting/plot.ts";
import { wholeSpec } from "../plotting/spec.ts";
import type { Figure, Panel } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { datum } from "./series.ts";

/** The boards from `smallest` up, less those whose error would fill the panel. */
function remainders(id: string, smallest: number, largestError: number): Panel | null {
  const { exact = [], estimated = [], predicted = [] } = comparison.remainders ?? {};
  const shown = estimated.filter(({ n, remainder }) => n >= smallest && remainder.error <= largestError);
  if (shown.length === 0) return null;
  const [start, end] = predicted;
  const slope = (end.value - start.value) / (end.inverseSize - start.inverseSize);
  return plotPanel(
    id,
    "What is left of ln Q after its leading terms, against 1/N, beside the line of the finite-size law.",
    {
      x: { title: "1/N", domain: [-0.04 / smallest, 1.04 / smallest] },
      y: { title: "Remainder of ln Q" },
      series: [
        {
          name: "c + d/N",
          colour: RED,
          shape: "dashed",
          marks: "line",
          data: [0, 1 / smallest].map((x) => ({ x, y: start.value + slope * x })),
        },
        {
          name: "exact counts",
          colour: INK,
          shape: "square",
          hollow: true,
          marks: "points",
          data: exact.filter(({ n }) => n >= smallest).map(({ n, value }) => ({ x: 1 / n, y: value, n })),
        },
        {
          name: "estimates",
          colour: BLUE,
          shape: "circle",
          marks: "points",
          data: shown.map(({ n, remainder }) => ({ ...datum(1 / n, remainder), n })),
        },
      ],
    },
  );
}

const SHADES = ["#0d2a4a", "#2f6f9f", "#7fb3c8", "#e9e3c8", "#f0b060", "#c8501e"];
const SIDE = 280;

const edge = (field: string, title: string): object => ({
  field,
  type: "quantitative",
  scale: { domain: [0, 1], reverse: field === "y" },
  axis: { title, values: [0, 0.25, 0.5, 0.75, 1], format: ".2~f", grid: false },
});

/** A picture of the unit square, with `x` and `y` in its data. */
function squarePanel(
  id: string,
  description: string,
  parts: { encoding?: object },
  keys: Key[],
  records: object[],
): Panel {
  const encoding = { x: edge("x", "Column ÷ N"), y: edge("y", "Row ÷ N"), ...parts.encoding };
  const within = (left: number, right: number) =>
    wholeSpec({
      description,
      width: SIDE,
      height: SIDE,
      padding: { left, top: 8, right, bottom: 44 },
      data: { values: records },
      ...parts,
      encoding,
    });
  return { id, description, spec: within(97, 49), keys, print: { spec: within(62, 18), keys }, records };
}

function largeSolution(): Panel | null {
  const { n = 0, columns } = solutions.at(-1) ?? {};
  if (!columns) return null;
  const parts = {
    transform: [
      { calculate: `(datum.column + 0.5) / ${n}`, as: "x" },
      { calculate: `(datum.row + 0.5) / ${n}`, as: "y" },
    ],
    mark: { type: "square", size: 3.2, color: INK, opacity: 1 },
    encoding: {},
  };
  return squarePanel(
    "solution-a",
    `A solution for N = ${n}, with a dot for each queen.`,
    parts,
    [],
    columns.map((column, row) => ({ row, column })),
  );
}

/** All maps share the theory's range, so that equal colours mean equal densities. */
function heatMap(id: string, description: string, map: QueenMap | undefined): Panel | null {
  if (!map || !theory.map) return null;
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...(theory.map as QueenMap).flat()));
  const levels = SHADES.map((_, i) => low + ((high - low) * i) / (SHADES.length - 1));
  const records = map.flatMap((cells, row) => cells.map((density, column) => ({ row, column, density })));
  const parts = {
    // Each cell reaches a little under the next, so that no seam shows.
    transform: [
      ["x", "datum.column"],
      ["y", "datum.row"],
    ].flatMap(([as, start]) => [
      { calculate: `${start} / ${map.length}`, as },
      { calculate: `min(1, (${start} + 1.1) / ${map.length})`, as: `${as}End` },
    ]),
    mark: "rect",
    encoding: {
      x2: { field: "xEnd" },
      y2: { field: "yEnd" },
      color: {
        field: "density",
        type: "quantitative",
        title: "Density",
        scale: { domain: levels, range: SHADES, clamp: true },
      },
    },
  };
  const keys = levels.map((level, i) => ({ name: `density ${level.toFixed(2)}`, colour: SHADES[i], shape: "square" }));
  return squarePanel(id, description, parts, keys, records);
}

const sampled = all<Estimate>("estimate").find(({ n }) => n === comparison.map?.n);
const [ALL_FROM, CLOSE_FROM, CLOSE_ERROR] = [16, 24, 0.01];
const [every, close] = [remainders("law-a", ALL_FROM, Infinity), remainders("law-b", CLOSE_FROM, CLOSE_ERROR)];

export const estimatePlots: Figure[] = [
  {
    id: "law",
    title: "The finite-size law",
    caption: sentences(
      `$\\ln Q - N \\ln N + \\gamma N - \\frac{1}{2} \\ln N$, with the theory's $\\gamma$. The line is not fitted. Its $c$ is Mejia's, and its $d$ is our conversion of Mejia's $1/N$ term. (a) Every board from $N = ${ALL_FROM}$.`,
      close && `(b) From $N = ${CLOSE_FROM}$, with the estimates whose error is under ${CLOSE_ERROR}.`,
    ),
    sources: ["estimate", "count", "theory", "comparison"],
    needs: "precise enough estimates for such boards",
    panels: [every, close],
  },
  {
    id: "map",
    title: "Where queens stand",
    caption: `The density of queens in a solution, with a mean of 1. (a) Sampled, for $N = ${sampled?.n}$; the lower half mirrors the upper. (b) The infinite board. The root mean square of their difference is ${comparison.map?.deviation.toPrecision(2)}. The theory guides the sampling, but the weights take the guide out again.`,
    sources: ["estimate", "theory"],
    needs: "an estimate for a multiple of 32 from N = 256",
    panels: [
      heatMap("map-a", "A heat map of the sampled density of queens on the board.", sampled?.map),
      heatMap("map-b", "A heat map of the density of queens on the infinite board.", sampled && theory.map),
    ],
  },
  {
    id: "solution",
    title: "A random solution",
    caption: `(a) One solution for $N = ${solutions.at(-1)?.n}$, drawn uniformly from them all. (b) The limit density of queens, from the theory. It minimizes Simkin's functional, and the proof's witness approximates it.`,
    sources: ["solutions", "theory"],
    needs: "a profile with a plane",
    panels: [
      largeSolution(),
      heatMap(
        "solution-b",
        "A heat map of the limit density of queens.",
        solutions.length > 0 ? theory.map : undefined,
      ),
    ],
  },
];
