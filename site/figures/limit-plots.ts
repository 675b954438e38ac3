// The estimators, the fits and their limits.

import { sentences } from "../../pipeline/files/prose.ts";
import type { Drawing } from "../../schemas/source/fit.ts";
import { BLUE, GREEN, INK, ORANGE, PURPLE } from "../lib/palette.ts";
import { fit, knownGamma, paper, summary, theory } from "../lib/run.ts";
import type { Key, Series } from "../plotting/plot.ts";
import { draws, type Figure, type Panel } from "./figure.ts";
import { plotPanel } from "./plot.ts";
import { BY_RULE, datum, fitCurve, gammas, hasGamma, knownLevel, level, OURS, PRINTED, SIZE } from "./series.ts";

const POWER_LAW: Key = { name: "power law, on the energy", colour: GREEN, shape: "triangle-up" };
const ASYMPTOTIC: Key = { ...OURS, name: "asymptotic fit" };
const ON_RULE: Key = { ...BY_RULE, name: "power law, on the paper’s rule" };

function limits(): Panel | null {
  const { asymptotic, powerLawOnEnergy, direct } = summary.fits;
  const rows = [
    { label: "printed fit", key: { ...PRINTED, name: "printed fit" }, gamma: paper.powerLaw.gamma },
    { label: "power law", key: POWER_LAW, gamma: powerLawOnEnergy?.gamma },
    { label: "integration", key: ASYMPTOTIC, gamma: asymptotic?.gamma },
    { label: "sampling", key: { name: "guided sampling", colour: PURPLE, shape: "diamond" }, gamma: direct?.gamma },
    { label: "theory", key: { name: "theory", colour: INK, shape: "triangle-down" }, gamma: theory.gamma },
  ].flatMap(({ gamma, ...row }) => (gamma ? [{ ...row, gamma }] : []));
  const ends: [number, number] = [-0.6, rows.length - 0.4];
  return plotPanel(
    "limits",
    "Estimates of the Simkin constant with their error bars, beside a line at the known value.",
    {
      sideways: true,
      x: { title: "Simkin constant γ" },
      y: { title: null, names: rows.map(({ label }) => label), domain: ends },
      series: [
        ...rows.map(
          ({ key, gamma }, y): Series => ({
            ...key,
            marks: "points",
            data: [{ x: gamma.value, y, error: gamma.error }],
          }),
        ),
        { ...knownLevel, data: ends.map((y) => ({ x: knownGamma, y })) },
      ],
    },
  );
}

function residuals(id: string, fits: [Key, Drawing][]): Panel | null {
  const series = fits.flatMap(([key, drawing], i): Series[] =>
    drawing
      ? [
          {
            ...key,
            marks: "points",
            shift: 5 * i,
            data: drawing.residuals.map(({ n, residual }) => datum(n, residual)),
          },
        ]
      : [],
  );
  if (series.length === 0) return null;
  return plotPanel(id, "Residuals of the fits against board size, with error bars.", {
    x: SIZE,
    y: { title: "Residual", power: -3 },
    series: [...series, level("zero", 0, SIZE.domain ?? [])],
  });
}

const { asymptotic, powerLaw, powerLawOnEnergy } = fit.drawings;

const estimates = limits();
const byEnergy = hasGamma
  ? plotPanel("by-energy-a", "The energy estimator against board size, with any fits to it.", {
      x: SIZE,
      y: { title: "γ(N)" },
      series: [
        gammas({ ...OURS, colour: INK }, "gamma"),
        fitCurve(ASYMPTOTIC.name, BLUE, asymptotic),
        fitCurve(POWER_LAW.name, GREEN, powerLawOnEnergy, "dashed"),
        knownLevel,
      ],
    })
  : null;
const byRule = summary.sizes.some(({ gammaTrapezoid }) => gammaTrapezoid)
  ? plotPanel("by-rule-a", "The paper’s estimator against board size, with any fit to it.", {
      x: SIZE,
      y: { title: "γ(N)" },
      series: [gammas(BY_RULE, "gammaTrapezoid"), fitCurve(ON_RULE.name, ORANGE, powerLaw), knownLevel],
    })
  : null;

export const limitPlots: Figure[] = [
  {
    id: "limits",
    title: "Estimates of the limit",
    caption: sentences(
      "Each bar is one standard deviation, and may be smaller than its symbol. The printed fit is the paper's power law.",
      draws(estimates, POWER_LAW.name) && "That form is also fitted to this run's integrals.",
      draws(estimates, ASYMPTOTIC.name) && "Our result by integration is the asymptotic fit.",
      draws(estimates, "guided sampling") && "Guided sampling is a second route, which needs no temperature.",
    ),
    sources: ["fit", "theory"],
    panels: [estimates],
  },
  {
    id: "by-energy",
    title: "The energy estimator",
    caption: sentences(
      "(a) $\\gamma_N$ from $\\int \\langle E \\rangle \\, d\\beta$.",
      asymptotic && "The asymptotic fit is drawn without its variants.",
      (asymptotic || powerLawOnEnergy) && "(b) What each fit leaves over.",
      powerLawOnEnergy && "The power law's points are drawn a little to the right.",
    ),
    sources: ["integrate", "fit"],
    needs: "a grid that can be integrated, and three sizes from N = 32 for a fit",
    panels: [
      byEnergy,
      residuals("by-energy-b", [
        [ASYMPTOTIC, asymptotic],
        [POWER_LAW, powerLawOnEnergy],
      ]),
    ],
  },
  {
    id: "by-rule",
    title: "The paper’s estimator",
    caption: sentences(
      "(a) $\\gamma_N$ from the trapezoid rule on $C_v/T$, on the same data.",
      powerLaw && "(b) The residuals of the power law; compare their scale with the figure above.",
    ),
    sources: ["integrate", "fit"],
    needs: "a grid with both tails, and four sizes from N = 32 that fix the exponent",
    panels: [byRule, residuals("by-rule-b", [[ON_RULE, powerLaw]])],
  },
];
