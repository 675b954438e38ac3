import { INK, MUTED, ORANGE } from "../lib/palette.ts";
import { comparison, methodCounts } from "../lib/run.ts";
import type { Figure, Panel } from "./figure.ts";
import { plotPanel, type Series } from "./plot.ts";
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
        name: "simulated",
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

export const countPlots: Figure[] = [
  {
    id: "counting",
    title: "Simulation against counting",
    caption:
      "(a) The logarithm of the number of solutions. (b) The same as $\\gamma_N$. An error bar may be smaller than its symbol, and exact counts have none.",
    sources: ["comparison"],
    panels: [
      counts(
        "counting-a",
        "The logarithm of the exact count against board size, with the simulated values.",
        "ln Q(N)",
        "logExact",
        "logSimulated",
      ),
      counts(
        "counting-b",
        "The exact finite-size Simkin constant against board size, with the simulated values.",
        "γ(N)",
        "gammaExact",
        "gamma",
      ),
    ],
  },
  {
    id: "growth",
    title: "The cost of contraction",
    caption:
      "(a) The states that the row transfer matrix stores, after the mirror and pruning. (b) The largest bond of the boundary matrix product state, compressed without loss. Both are exact.",
    sources: ["count"],
    needs: "exact counts by rows and by matrix product state",
    panels: [
      growth("growth-a", "rows", "states", "States", 2),
      growth("growth-b", "mps", "bondDimensions", "Bond dimension", 1),
    ],
  },
];
