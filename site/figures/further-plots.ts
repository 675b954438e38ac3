// What the paper does not have.
import type { Drawing } from "../../schemas/source/fit.ts";
import { BLUE, GREEN, INK, MUTED, ORANGE } from "../lib/palette.ts";
import { comparison, densities, fit, knownGamma, methodCounts, paper, summary, theory } from "../lib/run.ts";
import type { Figure, Key, Panel } from "./figure.ts";
import { plotPanel, type Series } from "./plot.ts";
import {
  BY_RULE,
  datum,
  fitCurve,
  gammas,
  hasGamma,
  infiniteBoard,
  knownLevel,
  LABELS,
  level,
  OURS,
  PRINTED,
  SIZE,
  smooth,
  TEMPERATURE,
} from "./series.ts";

const POWER_LAW: Key = { name: "power law, on the energy", colour: GREEN, shape: "triangle-up" };
const ASYMPTOTIC: Key = { ...OURS, name: "asymptotic fit" };
const ON_RULE: Key = { ...BY_RULE, name: "power law, on the paper’s rule" };

function limits(): Panel | null {
  const { asymptotic, powerLawOnEnergy } = summary.fits;
  const rows = [
    { label: "printed", key: PRINTED, gamma: paper.powerLaw.gamma },
    { label: "power law", key: POWER_LAW, gamma: powerLawOnEnergy?.gamma },
    { label: "our result", key: ASYMPTOTIC, gamma: asymptotic?.gamma },
    { label: "theory", key: { name: "infinite board", colour: INK, shape: "triangle-down" }, gamma: theory.gamma },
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
  const tallies = (methodCounts.find((counted) => counted.method === method)?.counts ?? [])
    .toReversed()
    .filter(({ n }, i) => n >= 4 && i % stride === 0)
    .slice(0, 4)
    .reverse();
  const series = tallies.map(
    (tally, i): Series => ({
      name: `N = ${tally.n}`,
      colour: i === tallies.length - 1 ? INK : MUTED,
      shape: ["circle", "diamond", "square", "triangle-up"][tallies.length - 1 - i],
      marks: "joined",
      data: (tally[field] ?? []).map((y, row) => ({ x: row + 1, y })),
    }),
  );
  const rows = Array.from({ length: tallies.at(-1)?.n ?? 0 }, (_, row) => row + 1);
  return plotPanel(id, `${title} after each row, on a logarithmic axis. It peaks just past the middle of the board.`, {
    x: { title: "Rows contracted", ticks: rows.filter((row) => rows.length < 10 || row % 2 === 0) },
    y: { title, log: "powers" },
    series,
  });
}

const exactBoards = densities.map(
  ({ n, points }): Series => ({
    name: `N = ${n}, exact`,
    colour: MUTED,
    shape: "dashed",
    marks: "line",
    data: points.map((point) => ({ x: point.temperature, y: point.specificHeat })),
  }),
);
const { asymptotic, powerLaw, powerLawOnEnergy } = fit.drawings;

export const furtherPlots: Figure[] = [
  {
    id: "approach",
    title: "The approach to the infinite board",
    caption:
      "The specific heat of each simulated board, with its error band. As $N$ grows the curves close in on the theory, from the hot side first.",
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
    id: "limits",
    title: "Estimates of the limit",
    caption:
      "Each bar is one standard deviation, and may be smaller than its symbol. Our result is the asymptotic fit. The paper's power law is shown as printed, and refitted to our values. It has no logarithm, so it overshoots slightly even on data with no noise.",
    sources: ["summary", "theory"],
    panels: [limits()],
  },
  {
    id: "infinite",
    title: "Finite and infinite boards",
    caption:
      "(a) The energy on a logarithmic scale. The infinite board loses it as $e^{-\\beta/2}$; a finite one turns to $e^{-\\beta}$ once it is nearly free of conflicts. (b) The specific heat. Bands are one standard deviation.",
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
      "The entropy of each queen, less $\\ln N$, with error bands. On the infinite board it falls from 1 to $-\\gamma$, so the whole drop is $1 + \\gamma$.",
    sources: ["peak", "theory"],
    panels: [
      plotPanel("entropy", "Entropy against temperature, for each board size and for the infinite board.", {
        x: { ...TEMPERATURE, domain: [0.03, 30] },
        y: { title: LABELS.entropy },
        series: [...smooth("entropy"), infiniteBoard("entropy"), level("−γ, known", -knownGamma, [0.03, 30])],
      }),
    ],
  },
  {
    id: "by-energy",
    title: "The energy estimator",
    caption:
      "(a) $\\gamma_N$ from $\\int \\langle E \\rangle \\, d\\beta$, with both fits. (b) What each fit leaves over.",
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
                fitCurve(POWER_LAW.name, GREEN, powerLawOnEnergy),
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
  {
    id: "counting",
    title: "Simulation against counting",
    caption:
      "(a) The logarithm of the number of solutions. (b) The same as $\\gamma_N$. The simulated error bars are smaller than the symbols, and exact counts have none.",
    sources: ["comparison"],
    panels: [
      counts(
        "counting-a",
        "The logarithm of the exact count against board size, with the simulated values on top of it.",
        "ln Q(N)",
        "logExact",
        "logSimulated",
      ),
      counts(
        "counting-b",
        "The exact finite-size Simkin constant against board size, with the simulated values on top of it.",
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
