import { sentences } from "../../pipeline/files/prose.ts";
import { INK, MUTED, ORANGE } from "../lib/palette.ts";
import { comparison, methodCounts } from "../lib/run.ts";
import type { Series } from "../plotting/plot.ts";
import type { Figure, Panel } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { datum } from "./series.ts";

function counts(
  id: string,
  description: string,
  title: string,
  exact: "logExact" | "gammaExact",
  simulated: "logSimulated" | "gamma",
): Panel | null {
  const rows = comparison.entropies.filter(({ n }) => n >= 4);
  const exactly = (name: string, published: boolean): Series => ({
    name,
    colour: published ? MUTED : INK,
    shape: published ? "square" : "circle",
    hollow: true,
    marks: "points",
    data: rows.filter((row) => row.published === published).map((row) => ({ x: row.n, y: row[exact] })),
  });
  return plotPanel(id, description, {
    x: { title: "Board size N" },
    y: { title },
    series: [
      exactly("counted here", false),
      exactly("published, not computed", true),
      {
        name: "by integration",
        colour: ORANGE,
        shape: "diamond",
        marks: "points",
        data: rows.map((row) => datum(row.n, row[simulated])),
      },
    ],
  });
}

/** The last few sizes of one method, row by row. These boards are not the simulated ones, so they are told apart by shape. */
function growth(
  id: string,
  method: "rows" | "mps",
  field: "states" | "bondDimensions",
  title: string,
  stride: number,
): Panel | null {
  const boards = (methodCounts.find((counted) => counted.method === method)?.counts ?? [])
    .toReversed()
    .filter(({ n }, i) => n >= 4 && i % stride === 0)
    .slice(0, 4)
    .reverse();
  const series = boards.map(
    (board, i): Series => ({
      name: `N = ${board.n}`,
      colour: i === boards.length - 1 ? INK : MUTED,
      shape: ["circle", "diamond", "square", "triangle-up"][boards.length - 1 - i],
      marks: "joined",
      data: (board[field] ?? []).map((y, row) => ({ x: row + 1, y })),
    }),
  );
  const rows = Array.from({ length: boards.at(-1)?.n ?? 0 }, (_, row) => row + 1);
  return plotPanel(id, `${title} after each row, on a logarithmic axis.`, {
    x: { title: "Rows contracted", ticks: rows.filter((row) => rows.length < 10 || row % 2 === 0) },
    y: { title, log: "powers" },
    series,
  });
}

const states = growth("growth-a", "rows", "states", "States", 2);
const bonds = growth("growth-b", "mps", "bondDimensions", "Bond dimension", 1);

export const countPlots: Figure[] = [
  {
    id: "counting",
    title: "Integration against counting",
    caption: sentences(
      "(a) The logarithm of the number of solutions. (b) The same as $\\gamma_N$.",
      comparison.entropies.some(({ gamma }) => gamma)
        ? "An error bar may be smaller than its symbol, and exact counts have none."
        : "This run has integrated no board that is small enough to count.",
    ),
    sources: ["count", "integrate", "comparison"],
    panels: [
      counts(
        "counting-a",
        "The logarithm of the exact count against board size, with any values by integration.",
        "ln Q(N)",
        "logExact",
        "logSimulated",
      ),
      counts(
        "counting-b",
        "The exact finite-size Simkin constant against board size, with any values by integration.",
        "γ(N)",
        "gammaExact",
        "gamma",
      ),
    ],
  },
  {
    id: "growth",
    title: "The cost of contraction",
    caption: sentences(
      states && "(a) The states that the row transfer matrix stores, after the mirror and pruning.",
      bonds && "(b) The largest bond of the boundary matrix product state, compressed without loss.",
    ),
    sources: ["count"],
    needs: "exact counts by rows and by matrix product state",
    panels: [states, bonds],
  },
];
