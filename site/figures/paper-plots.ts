// Figs. 2, 3 and 4.
import { formatMeasured } from "../../pipeline/files/numbers.ts";
import { sentences } from "../../pipeline/files/prose.ts";
import { ON_PAPERS_SIZES } from "../../pipeline/report/printed.ts";
import type { Table } from "../../schemas/source/table.ts";
import { BLUE, ORANGE } from "../lib/palette.ts";
import { dynamics, fit, paper, provenance, sheets, sizes, summary, tables } from "../lib/run.ts";
import type { Plot, Series } from "../plotting/plot.ts";
import { draws, type Figure } from "./figure.ts";
import { FLAGGED, plotPanel } from "./plot.ts";
import {
  BY_RULE,
  boardsIn,
  datum,
  fitCurve,
  gammas,
  hasGamma,
  knownLevel,
  LABELS,
  level,
  measured,
  OURS,
  PRINTED,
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
const { asymptotic, powerLaw } = summary.fits;
/** The fit that the report judges, if it is not the one drawn. */
const onPapersSizes = sheets.find(({ id }) => id === "fits")?.rows.find((row) => row[1].text === ON_PAPERS_SIZES);

const acceptance = plotPanel("fig-2a", "Acceptance against temperature, on logarithmic axes, for each board size.", {
  x: TEMPERATURE,
  y: { title: "Acceptance", log: "powers" },
  series: ofTheChain("acceptance"),
});
const tau = plotPanel("fig-2b", "Autocorrelation time against temperature, on logarithmic axes, for each board size.", {
  x: TEMPERATURE,
  y: { title: "τ, in sweeps", log: "powers" },
  series: [...ofTheChain("tau"), ...longestPrinted],
});
const energy = plotPanel("fig-3", "Energy for each queen against temperature, for each board size.", {
  x: TEMPERATURE,
  y: { title: LABELS.energy, domain: [-0.04, 1.76] },
  series: [...smooth("energy"), ...sizes.map((n) => measured("energy", n, 22)), level("5/3", 5 / 3, span(tables))],
});
const heat = plotPanel("fig-4a", "Specific heat for each queen against temperature up to 1, for each board size.", {
  x: { title: TEMPERATURE.title, domain: [0, 1] },
  y: { title: LABELS.specificHeat, domain: [0, 1.95] },
  series: [
    ...smooth("specificHeat").filter(({ marks }) => marks === "line"),
    ...sizes.map((n) => measured("specificHeat", n, 16, 1)),
  ],
  inset: peakInset,
});
const constant = hasGamma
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
  : null;

export const paperPlots: Figure[] = [
  {
    id: "fig-2",
    title: "Figure 2",
    caption: sentences(
      "The paper's own chain.",
      acceptance && "(a) The share of attempts that are accepted.",
      tau && "(b) The integrated autocorrelation time of the energy.",
      [acceptance, tau].some((panel) => draws(panel, FLAGGED.name)) &&
        "Hollow points are chains flagged as frozen or under-sampled.",
      provenance.profile
        ? `Each board ran at ${dynamics[0]?.points.length} temperatures. Here $\\tau$ has no floor and no ceiling; the dashed line is the longest that the paper reports. An error bar may be smaller than its symbol.`
        : "The tables give no error for either.",
    ),
    sources: dynamics.length > 0 && provenance.profile?.dynamics ? ["dynamics"] : ["jackknife", "import"],
    needs: "the acceptance and τ of the paper’s chain",
    panels: [acceptance, tau],
  },
  {
    id: "fig-3",
    title: "Figure 3",
    caption: sentences(
      "The energy of each queen.",
      boardsIn(energy),
      "The line at 5/3 is the limit of a hot, infinite board.",
    ),
    sources: ["jackknife", "import", "peak"],
    panels: [energy],
  },
  {
    id: "fig-4",
    title: "Figure 4",
    caption: sentences(
      heat && `(a) The specific heat of each queen. ${boardsIn(heat)}`,
      heat && peakInset && "The inset shows the peak for $N \\ge 64$.",
      constant &&
        `(b) $\\gamma_N$ against the size of the board${draws(constant, PRINTED.name) ? ", beside the printed values" : ""}.`,
      asymptotic && `With its variants, the asymptotic fit gives the limit ${formatMeasured(asymptotic.gamma)}.`,
      constant && !asymptotic && "This run has too few sizes for a fit.",
      powerLaw &&
        `The paper's power law on the paper's estimator, from $N = ${powerLaw.sizes[0]}$ to ${powerLaw.sizes.at(-1)}, gives ${formatMeasured(powerLaw.gamma)}, with $\\alpha = ${formatMeasured(powerLaw.alpha)}$.`,
      onPapersSizes &&
        `On the paper's sizes alone it gives ${onPapersSizes[3].text}, with $\\alpha = ${onPapersSizes[4].text}$.`,
    ),
    sources: ["jackknife", "import", "integrate", "peak", "fit"],
    needs: "temperatures below 1 for (a), and a grid that can be integrated for (b)",
    panels: [heat, constant],
  },
];
