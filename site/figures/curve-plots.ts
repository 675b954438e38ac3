import { MUTED } from "../lib/palette.ts";
import { densities, knownGamma } from "../lib/run.ts";
import type { Figure } from "./figure.ts";
import { plotPanel, type Series } from "./plot.ts";
import { infiniteBoard, LABELS, level, smooth, TEMPERATURE } from "./series.ts";

const exactBoards = densities.map(
  ({ n, points }): Series => ({
    name: `N = ${n}, exact`,
    colour: MUTED,
    shape: "dashed",
    marks: "line",
    data: points.map((point) => ({ x: point.temperature, y: point.specificHeat })),
  }),
);

export const curvePlots: Figure[] = [
  {
    id: "approach",
    title: "The approach to the infinite board",
    caption:
      "The specific heat of each simulated board, with its error band. The dashed curve is the theory of the infinite board.",
    sources: ["peak", "theory"],
    panels: [
      plotPanel(
        "approach",
        "Specific heat against temperature on a logarithmic axis, for each board size and for the infinite board.",
        {
          x: { ...TEMPERATURE, domain: [0.04, 3] },
          y: { title: LABELS.specificHeat, domain: [0, 1.8] },
          series: [...smooth("specificHeat"), infiniteBoard("specificHeat")],
        },
      ),
    ],
  },
  {
    id: "infinite",
    title: "Finite and infinite boards",
    caption: "(a) The energy on a logarithmic scale. (b) The specific heat. Bands are one standard deviation.",
    sources: ["peak", "theory", "density"],
    panels: [
      plotPanel(
        "infinite-a",
        "Energy against temperature on logarithmic axes, for each board size and for the infinite board.",
        {
          x: { ...TEMPERATURE, domain: [0.05, 2] },
          y: { title: LABELS.energy, log: "powers", domain: [1e-7, 2] },
          series: [...smooth("energy"), infiniteBoard("energy")],
        },
      ),
      plotPanel(
        "infinite-b",
        "Specific heat against temperature, for each board size, the exactly enumerated boards and the infinite board.",
        {
          x: { title: TEMPERATURE.title, domain: [0.04, 0.42], ticks: [0.1, 0.2, 0.3, 0.4] },
          y: { title: LABELS.specificHeat, domain: [0, 1.8] },
          series: [...smooth("specificHeat"), ...exactBoards, infiniteBoard("specificHeat")],
        },
      ),
    ],
  },
  {
    id: "entropy",
    title: "Entropy",
    caption:
      "The entropy of each queen, less $\\ln N$, with error bands. By the paper's Eq. (10), the whole drop on the infinite board is $1 + \\gamma$.",
    sources: ["peak", "theory"],
    panels: [
      plotPanel("entropy", "Entropy against temperature, for each board size and for the infinite board.", {
        x: { ...TEMPERATURE, domain: [0.03, 30] },
        y: { title: LABELS.entropy },
        series: [...smooth("entropy"), infiniteBoard("entropy"), level("−γ, known", -knownGamma, [0.03, 30])],
      }),
    ],
  },
];
