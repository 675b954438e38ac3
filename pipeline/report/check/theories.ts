// The proof, the infinite board and the finite-board law, against each other, published values and closed forms.
import { isDeepStrictEqual } from "node:util";
import { Witness } from "../../../schemas/source/proof.ts";
import { ln, pow } from "../../science/math.ts";
import { prove, Unproved } from "../../science/proof/checker.ts";
import { FiniteBoard } from "../../science/theory/finite-board.ts";
import { energyAtInfinity, entropyAtInfinity } from "../../science/thermodynamics/high-temperature.ts";
import { since } from "../due.ts";
import { bestGamma } from "../known.ts";
import type { Facts } from "./facts.ts";
import { type Planned, verdict } from "./plan.ts";

/** For the default witness. */
const PROMISED_WIDTH = 1e-20;
/** So large a board that the remainder is far below the tolerances here. */
const HUGE = 65536;

/** Runs mostly share their witness, and to check one takes seconds. */
const proofs = new Map<string, unknown>();

function provedBy(witness: Witness): unknown {
  const key = JSON.stringify(witness);
  try {
    if (!proofs.has(key)) proofs.set(key, prove(witness));
    return proofs.get(key);
  } catch (error) {
    if (error instanceof Unproved) return error.message;
    throw error;
  }
}

/** Constant a and u, or two cells of a, that each break one condition of the proof and no earlier one. */
const UNSOUND: [a: number[], u: number, condition: string][] = [
  [[1, 0.99], 1, "a(1 − x)"],
  [[-1], 1, "must be positive"],
  [[1], -1, "must be positive"],
  [[0.84], 1, "below min q"],
  [[1], 1, "below min u"],
  [[0.975], 1, "below min u"],
];

/** No sound witness would show that the checker has lost a condition. */
function planChecker(): Planned {
  const cell = (value: number): string[] => [String(BigInt(value * pow(2, 60)))];
  const refusal = (a: number[], u: number): string =>
    String(provedBy({ schemaVersion: 1, a: a.map(cell), u: a.map(() => cell(u)) }));
  const missed = UNSOUND.find(([a, u, condition]) => !refusal(a, u).includes(condition));
  const detail = missed
    ? `it does not refuse a = ${missed[0]} and u = ${missed[1]} as it should`
    : `it refuses all ${UNSOUND.length}`;
  return { id: "proof-checker", name: "the checker against unsound witnesses", found: verdict(!missed, detail) };
}

function planProof({ run, summary, known, profile }: Facts): Planned[] {
  const [{ bounds, theory }, [witness]] = [summary, run.all(Witness, "witness")];
  const [lower, upper, width] = [bounds?.lower, bounds?.upper, bounds?.width].map(Number);
  const plan = (id: string, name: string, holds: boolean, detail: string): Planned => {
    return {
      id,
      name,
      due: since("0.5.0", run.record),
      found: bounds && witness ? verdict(holds, detail) : "the run proved no interval",
    };
  };
  const proved = witness && provedBy(witness);
  const isSame = isDeepStrictEqual(proved, bounds);
  const isNarrow = !profile || profile.witness !== undefined || width <= PROMISED_WIDTH;
  const other = typeof proved === "string" ? proved : "the witness proves another interval";
  // A witness that the profile made small may give an interval that only overlaps the published one.
  const [middle, published] = [bestGamma(summary, known), known.gamma];
  const fits = Math.min(middle, upper) >= published.lower && Math.max(middle, lower) <= published.upper;
  const miss = Math.max(0, lower - theory.gamma.value, theory.gamma.value - upper);
  const beside = `[${bounds?.lower}, ${bounds?.upper}] against [${published.lower}, ${published.upper}]`;
  const off = `off by ${miss.toExponential(1)}, with a numerical error of ${theory.gamma.error.toExponential(1)}`;
  return [
    plan(
      "proof",
      "the interval against its witness",
      isSame && isNarrow,
      isSame ? `it proves a width of ${width.toPrecision(2)}` : other,
    ),
    plan("proof-known", "the proved interval inside the published one", fits, beside),
    plan("proof-theory", "the theory's γ against the proved interval", miss <= 3 * theory.gamma.error, off),
  ];
}

function near(id: string, name: string, ...pairs: [found: number, wanted: number, tolerance: number][]): Planned {
  const holds = pairs.every(([found, wanted, tolerance]) => Math.abs(found - wanted) <= tolerance);
  const detail = pairs.map(([found, wanted]) => `${found.toFixed(9)} against ${wanted.toFixed(9)}`).join("; ");
  return { id, name, found: verdict(holds, detail) };
}

export function planTheories(facts: Facts): Planned[] {
  const [{ gamma, law }, { theory }] = [facts.known, facts.summary];
  // The finite-board law and the infinite board come from separate sums, so each tests the other.
  const board = new FiniteBoard(facts.series(), HUGE);
  const [cold, hot, { peak }] = [board.at(0), board.at(Infinity), board];
  const constant = cold.logPartition - (HUGE + 0.5) * ln(HUGE) + HUGE * theory.gamma.value;
  // The published c has five decimals.
  const ofC = near("theory-c", "the theory's c against the published one", [
    theory.constantTerm?.value ?? 0,
    law.c,
    1e-5,
  ]);
  const [middle, half] = [(gamma.lower + gamma.upper) / 2, (gamma.upper - gamma.lower) / 2];
  return [
    near("theory-gamma", "the theory's γ inside the known interval", [theory.gamma.value, middle, half]),
    theory.constantTerm ? ofC : { ...ofC, due: since("0.4.0", facts.run.record), found: "the theory gave no c" },
    ...planProof(facts),
    planChecker(),
    near("law-cold", "the finite-board law at T = 0 against the theory's γ and the published c", [
      constant,
      law.c,
      1e-4,
    ]),
    near(
      "law-hot",
      "the finite-board law at T = ∞ against the closed forms",
      [hot.energy, energyAtInfinity(HUGE), 1e-8],
      [hot.entropy, entropyAtInfinity(HUGE) - ln(HUGE), 1e-8],
    ),
    near(
      "law-peak",
      "the finite-board law's peak against the infinite board's",
      [peak.specificHeat, theory.peak.specificHeat, 1e-5],
      [peak.temperature, theory.peak.temperature, 1e-5],
    ),
  ];
}
