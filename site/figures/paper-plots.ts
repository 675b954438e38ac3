// Figs. 2, 3 and 4.
import { formatMeasured } from "../../pipeline/files/numbers.ts";
import type { Table } from "../../schemas/source/table.ts";
import { BLUE, ORANGE } from "../lib/palette.ts";
import { dynamics, fit, paper, provenance, sizes, summary, tables } from "../lib/run.ts";
import type { Figure } from "./figure.ts";
import { type Plot, plotPanel, type Series } from "./plot.ts";
import {
  BY_RULE,
  datum,
  fitCurve,
  gammas,
  hasGamma,
  knownLevel,
  LABELS,
  level,
  measured,
  OURS,
  printedGammas,
  SIZE,
  sizeKey,
  smooth,
  TEMPERATURE,
  thinned,
} from "./series.ts";

function ofTheChain(quantity: "acceptance" | "tau"): Series[] {
  return dynamics.map(({ n, points }) => ({
    ...sizeKey(n),
    marks: "joined",
    data: thinned(points, 50).map((point) => ({
      ...datum(point.temperature, point[quantity]),
      doubtful: point.flag !== null,
    })),
  }));
}

const span = (list: Table[]): number[] => {
  const ends = list.flatMap(({ points }) => [points[0].temperature, points[points.length - 1].temperature]);
  return [Math.min(...ends), Math.max(...ends)];
};
const longestPrinted: Series[] =
  provenance.profile && dynamics.length > 0 ? [level("longest printed", paper.text.longestTau, span(dynamics))] : [];
const peakInset: Plot | undefined = summary.sizes.some(({ n, peak }) => n >= 64 && peak)
  ? {
      x: { title: null, domain: [0.22, 0.255], ticks: [0.22, 0.23, 0.24, 0.25] },
      y: { title: null },
      series: smooth("specificHeat", 64),
    }
  : undefined;
const limit = summary.fits.asymptotic?.gamma;
const powerLaw = summary.fits.powerLaw;

export const paperPlots: Figure[] = [
  {
    id: "fig-2",
    title: "Figure 2",
    caption:
      "The paper's own chain. (a) The share of attempts that are accepted. (b) The integrated autocorrelation time of the energy. " +
      (dynamics.some(({ points }) => points.some(({ flag }) => flag))
        ? "Hollow points are chains flagged as frozen or under-sampled. "
        : "") +
      (provenance.profile
        ? `Each board ran at ${dynamics[0]?.points.length} temperatures. Here $\\tau$ has no floor and no ceiling; the dashed line is the longest that the paper reports. An error bar may be smaller than its symbol.`
        : "The tables give these two quantities with no error."),
    sources: dynamics.length > 0 && provenance.profile?.dynamics ? ["dynamics"] : ["jackknife", "import"],
    needs: "the acceptance and τ of the paper’s chain",
    panels: [
      plotPanel("fig-2a", "Acceptance against temperature, on logarithmic axes, for each board size.", {
        x: TEMPERATURE,
        y: { title: "Acceptance", log: "powers" },
        series: ofTheChain("acceptance"),
      }),
      plotPanel("fig-2b", "Autocorrelation time against temperature, on logarithmic axes, for each board size.", {
        x: TEMPERATURE,
        y: { title: "τ, in sweeps", log: "powers" },
        series: [...ofTheChain("tau"), ...longestPrinted],
      }),
    ],
  },
  {
    id: "fig-3",
    title: "Figure 3",
    caption:
      "The energy of each queen. Lines are the smooth fits with their error bands, and symbols a sample of the simulated points with their error bars, which may be too small to see. The dashed line is the limit of a hot, infinite board.",
    sources: ["jackknife", "import", "peak"],
    panels: [
      plotPanel("fig-3", "Energy for each queen against temperature, for each board size.", {
        x: TEMPERATURE,
        y: { title: LABELS.energy, domain: [-0.04, 1.76] },
        series: [
          ...smooth("energy"),
          ...sizes.map((n) => measured("energy", n, 22)),
          level("5/3", 5 / 3, span(tables)),
        ],
      }),
    ],
  },
  {
    id: "fig-4",
    title: "Figure 4",
    caption:
      `(a) The specific heat of each queen: smooth fits with their error bands, and a sample of the points with their error bars.${peakInset ? " The inset shows the peak for $N \\ge 64$." : ""} (b) $\\gamma_N$ against the size of the board, beside the printed values.` +
      (limit
        ? ` With its variants, the asymptotic fit gives the limit ${formatMeasured(limit)}.`
        : " This run has too few sizes for a fit.") +
      (powerLaw
        ? ` The paper's power law on the paper's estimator gives ${formatMeasured(powerLaw.gamma)}, with $\\alpha = ${formatMeasured(powerLaw.alpha)}$.`
        : ""),
    sources: ["jackknife", "import", "peak", "summary", "fit"],
    needs: "temperatures below 1 for (a), and a grid that can be integrated for (b)",
    panels: [
      plotPanel(
        "fig-4a",
        "Specific heat for each queen against temperature up to 1, for each board size.",
        {
          x: { title: TEMPERATURE.title, domain: [0, 1] },
          y: { title: LABELS.specificHeat, domain: [0, 1.95] },
          series: [...smooth("specificHeat"), ...sizes.map((n) => measured("specificHeat", n, 16, 1))],
        },
        peakInset,
      ),
      hasGamma
        ? plotPanel("fig-4b", "The finite-size Simkin constant against board size, beside the known value.", {
            x: SIZE,
            y: { title: "γ(N)" },
            series: [
              printedGammas(),
              gammas(BY_RULE, "gammaTrapezoid"),
              fitCurve("power law", ORANGE, fit.drawings.powerLaw, "dashed"),
              gammas(OURS, "gamma"),
              fitCurve("asymptotic fit", BLUE, fit.drawings.asymptotic),
              knownLevel,
            ],
          })
        : null,
    ],
  },
];
