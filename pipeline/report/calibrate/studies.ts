// `queens calibrate`: which quantities are scored over many seeds, and against what.
import type { Measured } from "../../../schemas/source/common.ts";
import type { Estimate } from "../../../schemas/source/estimate.ts";
import type { Integral } from "../../../schemas/source/integrate.ts";
import type { Curves } from "../../../schemas/source/peak.ts";
import type { Known } from "../../../schemas/source/reference.ts";
import type { Theory } from "../../../schemas/source/theory.ts";
import { exactBoard, LARGEST_DENSITY } from "../../science/counting/density.ts";
import { fitDirect, SMALLEST_IN_LAW, trustedEstimates } from "../../science/estimation/direct-fit.ts";
import { ln } from "../../science/math.ts";
import { solvedLaw } from "../../science/theory/law-terms.ts";
import { bySize, fitAsymptotic } from "../../science/thermodynamics/finite-size.ts";
import { knownGamma } from "../known.ts";
import { logByCount, logBySizeLaw, trueBoard, trueTrapezoid } from "../truth.ts";
import { type Calibration, calibrate } from "./score.ts";

export type BoardRun = Integral & Curves;

/** A row if three seeds or more give the quantity. */
function score<Seed>(
  quantity: string,
  seeds: Seed[],
  pick: (seed: Seed) => Measured | null | undefined,
  exact?: number | null,
): Calibration[] {
  const estimates = seeds.flatMap((seed) => pick(seed) ?? []);
  return estimates.length < 3 ? [] : [calibrate(quantity, estimates, exact ?? null)];
}

function scoreLimits(
  route: string,
  fits: { gamma: Measured; c: Measured; d?: Measured }[],
  known: Known,
): Calibration[] {
  return [
    ...score(`γ∞ by ${route}`, fits, ({ gamma }) => gamma, knownGamma(known)),
    ...score(`c by ${route}`, fits, ({ c }) => c, known.law.c),
    ...score(`d by ${route}`, fits, ({ d }) => d, known.law.d),
  ];
}

/** Here and below, each seed has one run for each size, in the same order. */
export function scoreEstimates(bySeed: Estimate[][], theory: Theory, known: Known): Calibration[] {
  const scores = bySeed[0].flatMap(({ n }, at) => {
    const truth = logByCount(n, known) ?? (n >= SMALLEST_IN_LAW ? logBySizeLaw(n, theory, known).value : null);
    return score(
      `ln Q, N = ${n}`,
      bySeed.filter((runs) => runs[at]),
      (runs) => trustedEstimates([runs[at]]).at(0),
      truth,
    );
  });
  const fits = bySeed.flatMap((runs) => fitDirect(runs.filter(Boolean).sort((a, b) => a.n - b.n)) ?? []);
  return [...scores, ...scoreLimits("the direct fit", fits, known)];
}

export function scoreSimulations(bySeed: BoardRun[][], gridOf: (n: number) => number[], known: Known): Calibration[] {
  const scores = bySeed[0].flatMap(({ n }, at) => {
    const [truth, counted] = [
      trueBoard(n, solvedLaw, n <= LARGEST_DENSITY ? exactBoard(n) : undefined),
      logByCount(n, known),
    ];
    // The finite-board law leaves out the term d/N of ln Q.
    const gamma = counted === null ? truth && truth.gamma.value - known.law.d / (n * n) : ln(n) - counted / n;
    const [height, position] = [truth?.peak?.specificHeat.value, truth?.peak?.temperature.value];
    // Only this can test the error of the paper's rule, which leaves out the grid's bias.
    const byRule = truth && trueTrapezoid(n, gridOf(n), truth).value;
    const row = (
      quantity: string,
      pick: (run: BoardRun) => Measured | null | undefined,
      exact?: number,
    ): Calibration[] => score(`${quantity}, N = ${n}`, bySeed, (boards) => pick(boards[at]), exact);
    return [
      ...row("γ_N", (run) => run.gamma, gamma),
      ...row("peak height", (run) => run.peak?.specificHeat, height),
      ...row("peak position", (run) => run.peak?.temperature, position),
      ...row("γ_N by the paper's rule", (run) => run.gammaTrapezoid, gamma),
      ...row("the paper's rule less its bias", (run) => run.gammaTrapezoid, byRule),
      ...row("quartic height", (run) => run.peakQuartic?.specificHeat, height),
      ...row("quartic position", (run) => run.peakQuartic?.temperature, position),
    ];
  });
  const limits = bySeed.flatMap((boards) => fitAsymptotic(bySize(boards, ({ gamma }) => gamma)) ?? []);
  return [...scores, ...scoreLimits("integration", limits, known)];
}
