// The simulations beside the finite-board law.

import { sentences } from "../../pipeline/files/prose.ts";
import type { Law } from "../../schemas/source/law.ts";
import { BLUE, INK, MUTED } from "../lib/palette.ts";
import { all, comparison, paper, provenance, summary, theory } from "../lib/run.ts";
import type { Key, Series } from "../plotting/plot.ts";
import { draws, type Figure, type Panel } from "./figure.ts";
import { OFF_SCALE, plotPanel } from "./plot.ts";
import { datum, LABELS, level, measured, POINTS, PRINTED, sizeKey, TEMPERATURE, thinned } from "./series.ts";

type Quantity = "energy" | "specificHeat";

const law = all<Law>("law").at(0);
const boards = comparison.boards ?? [];
/** More boards would hide each other. So at first only these are shown: the ends, the paper's largest, and one between. */
const first = [boards[0], boards[Math.floor(boards.length / 3)], boards.at(-1)].map((board) => board?.n);
const keyOf = (n: number): Key => ({ ...sizeKey(n), off: !first.includes(n) && n !== paper.entropies.at(-1)?.n });
const LAW: Key = { name: "finite-board law", colour: INK, shape: "solid" };
const [HOTTEST, MOST_SIGMAS] = [2, 8];

function curves(id: string, quantity: Quantity): Panel | null {
  const series = boards.flatMap(({ n }): Series[] => [
    { ...measured(quantity, n, 32, HOTTEST), ...keyOf(n) },
    {
      ...LAW,
      of: keyOf(n).name,
      marks: "line",
      data: (law?.boards.find((board) => board.n === n)?.points ?? []).map((point) => ({
        x: point.temperature,
        y: point[quantity],
      })),
    },
  ]);
  const y = quantity === "energy" ? { log: "powers" as const, domain: [1e-7, 2] as [number, number] } : {};
  return plotPanel(id, `${LABELS[quantity]} against temperature: points on the curves of the finite-board law.`, {
    x: { ...TEMPERATURE, domain: [0.045, 2.2] },
    y: { title: LABELS[quantity], ...y },
    series: series.toSorted((a, b) => Number(Boolean(a.of)) - Number(Boolean(b.of))),
  });
}

function residuals(id: string, quantity: Quantity): Panel | null {
  const series = boards.map(({ n, residuals: points }): Series => {
    // Thinning must not hide a point that misses.
    const sample = new Set(thinned(points, 70));
    const kept = points.filter((point) => sample.has(point) || Math.abs(point[quantity] ?? 0) > 3);
    return { ...keyOf(n), marks: "points", data: kept.map((point) => ({ x: point.temperature, y: point[quantity] })) };
  });
  const temperatures = series.flatMap(({ data }) => data.map(({ x }) => x));
  if (temperatures.length === 0) return null;
  return plotPanel(
    id,
    `${LABELS[quantity]}: each point less the finite-board law, in standard deviations, against temperature.`,
    {
      x: TEMPERATURE,
      y: { title: "Distance, in standard deviations", domain: [-MOST_SIGMAS, MOST_SIGMAS] },
      series: [...series, { ...level("", 0, [Math.min(...temperatures), Math.max(...temperatures)]), ...LAW }],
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
        line(LAW.name, INK, "solid", ({ specificHeat }) => specificHeat),
        line("with Gaussian rows", MUTED, "dashed", ({ gaussian }) => gaussian),
        {
          name: provenance.profile ? "ours" : "from the tables",
          colour: BLUE,
          shape: "circle",
          marks: "points",
          data: summary.sizes.filter(shown).map(({ n, peak }) => datum(n, peak?.specificHeat)),
        },
        {
          ...PRINTED,
          shift: 5,
          marks: "points",
          data: paper.peaks.filter(shown).map(({ n, specificHeat, error }) => ({ x: n, y: specificHeat, error })),
        },
      ],
    },
  );
}

const needs = law ? "a size from N = 32" : "the finite-board law, which its release did not compute";
function against(id: string, title: string, quantity: Quantity, note?: string): Figure {
  const panels = [curves(`${id}-a`, quantity), residuals(`${id}-b`, quantity)];
  const caption = sentences(
    panels[0] && `(a) A sample of ${POINTS}, and the finite-board law as lines. Nothing is fitted.`,
    panels[1] && "(b) Their distance from it, in their own standard deviations, with every point beyond 3.",
    panels.some((panel) => draws(panel, OFF_SCALE.name)) && "An arrow at the frame stands for a point off the scale.",
    boards.some(({ n }) => keyOf(n).off) && "The legend switches on the other boards.",
    boards.length > 1 && note,
  );
  return { id, title, caption, sources: ["law", "comparison", "jackknife", "import"], needs, panels };
}

const heights = peakHeights();

export const lawPlots: Figure[] = [
  against(
    "law-energy",
    "The energy against the finite-board law",
    "energy",
    "The remainder is largest on small boards, where it shows at both ends.",
  ),
  against("law-heat", "The specific heat against the finite-board law", "specificHeat"),
  {
    id: "peak-height",
    title: "The peak against the size of the board",
    caption: sentences(
      "The peak by the finite-board law. The dashed curve takes its last term in Gaussian form.",
      summary.sizes.some(({ n, peak }) => peak && n >= 26 && n <= 6000) && `Dots are the peaks from ${POINTS}.`,
      "Squares are from the paper's Table II, and are drawn a little to the right.",
    ),
    sources: ["law", "peak"],
    needs,
    panels: [heights],
  },
];
