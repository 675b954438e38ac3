import { sentences } from "../../pipeline/files/prose.ts";
import { MUTED } from "../lib/palette.ts";
import { densities, knownGamma } from "../lib/run.ts";
import type { Series } from "../plotting/plot.ts";
import type { Figure } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { boardsIn, infiniteBoard, LABELS, level, smooth, TEMPERATURE } from "./series.ts";

const exactBoards = densities.map(
  ({ n, points }): Series => ({
    name: `N = ${n}, exact`,
    colour: MUTED,
    shape: "dashed",
    marks: "line",
    data: points.map((point) => ({ x: point.temperature, y: point.specificHeat })),
  }),
);

const approach = plotPanel(
  "approach",
  "Specific heat against temperature on a logarithmic axis, for each board size and for the infinite board.",
  {
    x: { ...TEMPERATURE, domain: [0.04, 3] },
    y: { title: LABELS.specificHeat, domain: [0, 1.8] },
    series: [...smooth("specificHeat"), infiniteBoard("specificHeat")],
  },
);
const energy = plotPanel(
  "infinite-a",
  "Energy against temperature on logarithmic axes, for each board size and for the infinite board.",
  {
    x: { ...TEMPERATURE, domain: [0.05, 2] },
    y: { title: LABELS.energy, log: "powers", domain: [1e-7, 2] },
    series: [...smooth("energy"), infiniteBoard("energy")],
  },
);
const heat = plotPanel("infinite-b", "Specific heat near its peak, for each board size and for the infinite board.", {
  x: { title: TEMPERATURE.title, domain: [0.04, 0.42], ticks: [0.1, 0.2, 0.3, 0.4] },
  y: { title: LABELS.specificHeat, domain: [0, 1.8] },
  series: [...smooth("specificHeat"), ...exactBoards, infiniteBoard("specificHeat")],
});
const entropy = plotPanel("entropy", "Entropy against temperature, for each board size and for the infinite board.", {
  x: { ...TEMPERATURE, domain: [0.03, 30] },
  y: { title: LABELS.entropy },
  series: [...smooth("entropy"), infiniteBoard("entropy"), level("−γ, known", -knownGamma, [0.03, 30])],
});

export const curvePlots: Figure[] = [
  {
    id: "approach",
    title: "The approach to the infinite board",
    caption: sentences(
      "The specific heat of each queen.",
      boardsIn(approach),
      "The curve for $N = \\infty$ is the theory.",
    ),
    sources: ["peak", "theory"],
    panels: [approach],
  },
  {
    id: "infinite",
    title: "Finite and infinite boards",
    caption: sentences("(a) The energy on a logarithmic scale. (b) The specific heat.", boardsIn(energy)),
    sources: ["peak", "theory", "density"],
    panels: [energy, heat],
  },
  {
    id: "entropy",
    title: "Entropy",
    caption: sentences(
      "The entropy of each queen, less $\\ln N$.",
      boardsIn(entropy),
      "By the paper's Eq. (10), the whole drop on the infinite board is $1 + \\gamma$.",
    ),
    sources: ["peak", "theory"],
    panels: [entropy],
  },
];
