// Scores the simulations of many seeds against the truth, for `queens calibrate`.

import type { Measured } from "../../../schemas/source/common.ts";
import type { Integral } from "../../../schemas/source/integrate.ts";
import type { LawBoard } from "../../../schemas/source/law.ts";
import type { Curves } from "../../../schemas/source/peak.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import { exactBoard, exactState, LARGEST_DENSITY } from "../../science/counting/density.ts";
import { exactGamma } from "../../science/counting/methods.ts";
import { FiniteBoard, SMALLEST_BOUNDED } from "../../science/theory/finite-board.ts";
import { solvedLaw } from "../../science/theory/law-terms.ts";
import { bySize, fitAsymptotic } from "../../science/thermodynamics/finite-size.ts";
import { knownGamma } from "../known.ts";
import { type Calibration, calibrate } from "./calibration.ts";
import { gammaByTrapezoid } from "./trapezoid.ts";

export type BoardRun = Integral & Curves;

interface Truth {
  gamma: number | null;
  /** What the paper's rule gives on the true curve. Only this can test its error, which leaves out the grid's bias. */
  gammaTrapezoid?: number;
  peak?: LawBoard["peak"] | null;
}

/** Exact where that is known, and else by the finite-board law, with the term d/N added to its ln Q. */
function truthOf(n: number, grid: number[], known: Known): Truth {
  if (n >= SMALLEST_BOUNDED) {
    const board = new FiniteBoard(solvedLaw(), n);
    const gammaTrapezoid = gammaByTrapezoid(n, grid, (temperature) => board.at(temperature).specificHeat);
    return { gamma: board.gamma - known.law.d / (n * n), gammaTrapezoid, peak: board.peak };
  }
  const gamma = exactGamma(n, known.counts.solutions[n - 1] ?? "0");
  if (n > LARGEST_DENSITY) return { gamma };
  const { counts, peak } = exactBoard(n);
  const heatAt = (temperature: number): number => exactState(counts, n, temperature).specificHeat;
  return { gamma, gammaTrapezoid: gammaByTrapezoid(n, grid, heatAt), peak };
}

export function scoreLimits(route: string, fits: { gamma: Measured; c: Measured }[], known: Known): Calibration[] {
  if (fits.length < 3) return [];
  return [
    calibrate(
      `γ∞ by ${route}`,
      fits.map(({ gamma }) => gamma),
      knownGamma(known),
    ),
    calibrate(
      `c by ${route}`,
      fits.map(({ c }) => c),
      known.law.c,
    ),
  ];
}

/** Each seed has one run for each size, in the same order. */
export function scoreSimulations(bySeed: BoardRun[][], gridOf: (n: number) => number[], known: Known): Calibration[] {
  const scores = bySeed[0].flatMap(({ n }, at) => {
    const { gamma, gammaTrapezoid, peak } = truthOf(n, gridOf(n), known);
    const score = (
      quantity: string,
      pick: (run: BoardRun) => Measured | null | undefined,
      exact?: number | null,
    ): Calibration[] => {
      const estimates = bySeed.flatMap((boards) => pick(boards[at]) ?? []);
      return estimates.length < 3 ? [] : [calibrate(`${quantity}, N = ${n}`, estimates, exact ?? null)];
    };
    return [
      ...score("γ_N", (run) => run.gamma, gamma),
      ...score("peak height", (run) => run.peak?.specificHeat, peak?.specificHeat),
      ...score("peak position", (run) => run.peak?.temperature, peak?.temperature),
      ...score("γ_N by the paper's rule", (run) => run.gammaTrapezoid, gamma),
      ...score("the paper's rule less its bias", (run) => run.gammaTrapezoid, gammaTrapezoid),
      ...score("quartic height", (run) => run.peakQuartic?.specificHeat, peak?.specificHeat),
      ...score("quartic position", (run) => run.peakQuartic?.temperature, peak?.temperature),
    ];
  });
  const limits = bySeed.flatMap((boards) => fitAsymptotic(bySize(boards, ({ gamma }) => gamma)) ?? []);
  return [...scores, ...scoreLimits("integration", limits, known)];
}
