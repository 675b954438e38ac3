// The simulations beside the finite-board law.
import type { Law } from "../../schemas/source/law.ts";
import { BLUE, INK, MUTED } from "../lib/palette.ts";
import { all, comparison, paper, summary, theory } from "../lib/run.ts";
import type { Figure, Panel } from "./figure.ts";
import { plotPanel, type Series } from "./plot.ts";
import { datum, LABELS, level, measured, PRINTED, sizeKey, TEMPERATURE, thinned } from "./series.ts";

type Quantity = "energy" | "specificHeat";

const law = all<Law>("law").at(0);
const boards = comparison.boards ?? [];
/** More boards would hide each other, so these are the smallest, the largest and some between. */
const MOST_DRAWN = 4;
const drawn = boards.filter((_, i) => {
  const step = Math.max(1, (boards.length - 1) / (MOST_DRAWN - 1));
  return Math.round(Math.round(i / step) * step) === i;
});
const COOL: [number, number] = [0.05, 2];

function curves(id: string, quantity: Quantity): Panel | null {
  const series = drawn.flatMap(({ n }): Series[] => [
    {
      ...sizeKey(n),
      marks: "line",
      data: (law?.boards.find((board) => board.n === n)?.points ?? []).map((point) => ({
        x: point.temperature,
        y: point[quantity],
      })),
    },
    measured(quantity, n, 32, COOL[1]),
  ]);
  const y = quantity === "energy" ? { log: "powers" as const, domain: [1e-7, 2] as [number, number] } : {};
  return plotPanel(
    id,
    `${LABELS[quantity]} against temperature: simulated points on the curves of the finite-board law.`,
    {
      x: { ...TEMPERATURE, domain: [0.045, 2.2] },
      y: { title: LABELS[quantity], ...y },
      series,
    },
  );
}

function residuals(id: string, quantity: Quantity): Panel | null {
  const series = drawn.map(
    ({ n, residuals: points }): Series => ({
      ...sizeKey(n),
      marks: "points",
      data: thinned(points, 70).map((point) => ({ x: point.temperature, y: point[quantity] })),
    }),
  );
  const temperatures = series.flatMap(({ data }) => data.map(({ x }) => x));
  if (temperatures.length === 0) return null;
  return plotPanel(
    id,
    `${LABELS[quantity]}: each point less the finite-board law, in standard deviations, against temperature.`,
    {
      x: TEMPERATURE,
      y: { title: "(Point − law) ÷ error", domain: [-8, 8] },
      series: [...series, level("the finite-board law", 0, [Math.min(...temperatures), Math.max(...temperatures)])],
    },
  );
}

function peakHeights(): Panel | null {
  if (!law) return null;
  const domain: [number, number] = [26, 6000];
  const shown = ({ n }: { n: number }): boolean => n >= domain[0] && n <= domain[1];
  const line = (name: string, colour: string, shape: string, pick: (peak: Law["peaks"][number]) => number): Series => ({
    name,
    colour,
    shape,
    marks: "line",
    data: law.peaks.map((peak) => ({ x: peak.n, y: pick(peak) })),
  });
  return plotPanel(
    "peak-height",
    "The height of the peak against board size: the finite-board law, our boards and the paper’s Table II.",
    {
      x: { title: "Board size N", log: "plain", domain, ticks: [32, 128, 512, 2048] },
      y: { title: "Peak of Cv/N", domain: [theory.peak.specificHeat - 0.009, theory.peak.specificHeat + 0.009] },
      series: [
        line("the finite-board law", INK, "solid", ({ specificHeat }) => specificHeat),
        line("with Gaussian rows", MUTED, "dashed", ({ gaussian }) => gaussian),
        {
          name: "ours",
          colour: BLUE,
          shape: "circle",
          marks: "points",
          data: summary.sizes.filter(shown).map(({ n, peak }) => datum(n, peak?.specificHeat)),
        },
        // Set a little apart, so that the bars do not hide each other.
        {
          ...PRINTED,
          name: "Table II, printed",
          marks: "points",
          data: paper.peaks
            .filter(shown)
            .map(({ n, specificHeat, error }) => ({ x: 1.06 * n, y: specificHeat, error })),
        },
      ],
    },
  );
}

const needs = law ? "a size from N = 32" : "the finite-board law, which its release did not compute";
const against = (id: string, title: string, quantity: Quantity, note: string): Figure => ({
  id,
  title,
  caption: `(a) Some of our points, and the finite-board law as lines. Nothing is fitted. (b) Their distance from the finite-board law, in their own standard deviations; a point beyond 8 is not drawn. ${note}`,
  sources: ["law", "comparison", "jackknife", "import"],
  needs,
  panels: [curves(`${id}-a`, quantity), residuals(`${id}-b`, quantity)],
});

export const lawPlots: Figure[] = [
  against(
    "law-energy",
    "The energy against the finite-board law",
    "energy",
    "The finite-board law's remainder is largest on small boards, where it shows at both ends.",
  ),
  against("law-heat", "The specific heat against the finite-board law", "specificHeat", ""),
  {
    id: "peak-height",
    title: "The peak against the size of the board",
    caption:
      "The finite-board law's peak, with ours and those of the paper's Table II. The dashed curve takes the finite-board law's last term in its Gaussian form. The printed points are drawn a little to the right.",
    sources: ["law", "summary"],
    needs,
    panels: [peakHeights()],
  },
];
