// The estimators, the fits and their limits.
import type { Drawing } from "../../schemas/source/fit.ts";
import { BLUE, GREEN, INK, ORANGE, PURPLE } from "../lib/palette.ts";
import { fit, knownGamma, paper, summary, theory } from "../lib/run.ts";
import type { Figure, Key, Panel } from "./figure.ts";
import { plotPanel, type Series } from "./plot.ts";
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
    // Set a little apart, so that the bars do not hide each other.
    drawing
      ? [
          {
            ...key,
            marks: "points",
            data: drawing.residuals.map(({ n, residual }) =>
              datum(n * 1.06 ** i, { value: 1e3 * residual.value, error: 1e3 * residual.error }),
            ),
          },
        ]
      : [],
  );
  if (series.length === 0) return null;
  return plotPanel(id, "Residuals of the fits against board size, with error bars.", {
    x: SIZE,
    y: { title: "1000 × residual" },
    series: [...series, level("zero", 0, SIZE.domain ?? [])],
  });
}

const { asymptotic, powerLaw, powerLawOnEnergy } = fit.drawings;

export const limitPlots: Figure[] = [
  {
    id: "limits",
    title: "Estimates of the limit",
    caption:
      "Each bar is one standard deviation, and may be smaller than its symbol. The paper's power law is shown as printed, and refitted to our integrals. Our two results are the asymptotic fit to those integrals, and the fit to the estimates by guided sampling.",
    sources: ["summary", "theory"],
    panels: [limits()],
  },
  {
    id: "by-energy",
    title: "The energy estimator",
    caption:
      "(a) $\\gamma_N$ from $\\int \\langle E \\rangle \\, d\\beta$, with both fits. The asymptotic one is drawn without its variants. (b) What each fit leaves over.",
    sources: ["summary", "fit"],
    needs: "a grid that can be integrated, and three sizes from N = 32 for a fit",
    panels: [
      hasGamma
        ? plotPanel(
            "by-energy-a",
            "The energy estimator against board size, with the asymptotic fit and the power law.",
            {
              x: SIZE,
              y: { title: "γ(N)" },
              series: [
                gammas({ ...OURS, colour: INK }, "gamma"),
                fitCurve(ASYMPTOTIC.name, BLUE, asymptotic),
                fitCurve(POWER_LAW.name, GREEN, powerLawOnEnergy, "dashed"),
                knownLevel,
              ],
            },
          )
        : null,
      residuals("by-energy-b", [
        [ASYMPTOTIC, asymptotic],
        [POWER_LAW, powerLawOnEnergy],
      ]),
    ],
  },
  {
    id: "by-rule",
    title: "The paper’s estimator",
    caption:
      "(a) $\\gamma_N$ from the trapezoid rule on $C_v/T$, on the same data, with the power law. (b) Its residuals; compare their scale with the figure above.",
    sources: ["summary", "fit"],
    needs: "a grid with both tails, and four sizes from N = 32 that fix the exponent",
    panels: [
      summary.sizes.some(({ gammaTrapezoid }) => gammaTrapezoid)
        ? plotPanel("by-rule-a", "The paper’s estimator against board size, with the power law.", {
            x: SIZE,
            y: { title: "γ(N)" },
            series: [gammas(BY_RULE, "gammaTrapezoid"), fitCurve(ON_RULE.name, ORANGE, powerLaw), knownLevel],
          })
        : null,
      residuals("by-rule-b", [[ON_RULE, powerLaw]]),
    ],
  },
];
